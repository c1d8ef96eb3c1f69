// Half of a round tunnel in shale, under a cap of sandstone. To mesh it: gmsh -2 tunnel.geo
near = 0.3; far = 4;
Point(1) = {0, 0, 0, near};    Point(2) = {0, -2, 0, near};  Point(3) = {0, 2, 0, near};
Point(4) = {0, -20, 0, far};   Point(5) = {20, -20, 0, far}; Point(6) = {20, 4, 0, far};
Point(7) = {0, 4, 0, 2 * near}; Point(8) = {20, 20, 0, far}; Point(9) = {0, 20, 0, far};
Point(10) = {2, 0, 0, near};
Circle(1) = {3, 1, 10}; Circle(2) = {10, 1, 2};
Line(3) = {2, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 3};
Line(8) = {6, 8}; Line(9) = {8, 9}; Line(10) = {9, 7};
Curve Loop(1) = {1:7};       Plane Surface(1) = {1};
Curve Loop(2) = {8:10, -6};  Plane Surface(2) = {2};

Physical Surface("shale") = {1};
Physical Surface("cap") = {2};
Physical Curve("wall") = {1, 2};
Physical Curve("sides") = {3, 5, 7, 8, 10};
Physical Curve("bottom") = {4};
Physical Curve("top") = {9};

Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3; // quadrilaterals only
