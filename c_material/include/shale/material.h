/* Materials: a stack of layers, their laws and their parameters. */
#ifndef SHALE_MATERIAL_H
#define SHALE_MATERIAL_H

#include <shale/law.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shale_material shale_material; /* immutable; may be shared between threads */
typedef struct shale_builder shale_builder;   /* a material in the making */

enum { SHALE_MAX_LAYERS = 8 };

/* These three make a material that the caller destroys. On failure *material is NULL.
 * Text and files hold a `Material` block in .prm syntax; other blocks are passed over. */
SHALE_API shale_status shale_material_parse(const char *prm_text, shale_material **material);
SHALE_API shale_status shale_material_load(const char *path, shale_material **material);
/* "haynesville", "eagle_ford" or "barnett": the tables of Choo, Semnani and White (2021). */
SHALE_API shale_status shale_material_preset(const char *name, shale_material **material);

/* Accepts NULL. */
SHALE_API void shale_material_destroy(shale_material *material);

/* Makes the paper's two layers without allocating, for hosts that pass parameters on each call.
 * `parameters`: soft fraction, soft K, soft nu, hard K, hard nu, M, pc, lambda, tau0, zeta.
 * tau0 = 0 gives the rate-independent law. `storage` is SHALE_MATERIAL_STORAGE bytes, aligned for
 * a double. The material lives as long as the storage, and is not to be destroyed. */
enum { SHALE_PAIR_PARAMETERS = 10, SHALE_MATERIAL_STORAGE = 8192 };
SHALE_API shale_status shale_material_place(const double *parameters, void *storage,
                                            const shale_material **material);

/* Writes a `Material` block that parses back to exactly this material. *length receives its
 * length, without the final NUL. With capacity 0 it only measures. */
SHALE_API shale_status shale_material_format(const shale_material *material, char *text,
                                             size_t capacity, size_t *length);

/* The name of layer 0, 1, ...; NULL after the last. If `law` is not NULL it receives the law. */
SHALE_API const char *shale_material_layer(const shale_material *material, size_t index,
                                           const char **law);

/* Parameter 0, 1, ...; NULL after the last. Its full name is "SECTION/NAME". An optional
 * parameter that has no value gives NaN. `section` and `value` may be NULL. */
SHALE_API const shale_parameter *shale_material_parameter(const shale_material *material,
                                                          size_t index, const char **section,
                                                          double *value);

/* The value of a parameter such as "Soft layer/Bulk modulus". */
SHALE_API shale_status shale_material_get(const shale_material *material, const char *name,
                                          double *value);

/* History variable 0, 1, ...; NULL after the last. Its full name is "SECTION/NAME", or "NAME"
 * where the section is "". `offset` is its place in a flat history. Both may be NULL. */
SHALE_API const shale_variable *shale_material_variable(const shale_material *material,
                                                        size_t index, const char **section,
                                                        size_t *offset);

/* The number of values of a variable as shale_state_get returns it. */
SHALE_API shale_status shale_material_variable_size(const shale_material *material,
                                                    const char *name, size_t *size);

/* The number of doubles in one point's flat history. */
SHALE_API size_t shale_material_history_size(const shale_material *material);

/* The elastic stiffness of the stack (the Backus average): 36 values. */
SHALE_API shale_status shale_material_stiffness(const shale_material *material,
                                                const double *normal, double *stiffness);

/* Starts a builder: empty if `start` is NULL, else with the values of that material. */
SHALE_API shale_status shale_builder_create(const shale_material *start, shale_builder **builder);

/* Sets a word: "Soft layer/Law", which adds the layer if it is new, or "Cell solver". A changed
 * law keeps the values of the parameters that both laws have. */
SHALE_API shale_status shale_builder_set_text(shale_builder *builder, const char *name,
                                              const char *value);

/* Sets a number, such as "Soft layer/Bulk modulus", once that layer has a law. NaN is refused. */
SHALE_API shale_status shale_builder_set(shale_builder *builder, const char *name, double value);

/* Takes a value away. A layer without a "Volume fraction" takes what the others leave. */
SHALE_API shale_status shale_builder_unset(shale_builder *builder, const char *name);

/* Checks the whole and makes a material that the caller destroys. The builder stays usable. */
SHALE_API shale_status shale_builder_build(const shale_builder *builder, shale_material **material);

/* Accepts NULL. */
SHALE_API void shale_builder_destroy(shale_builder *builder);

#ifdef __cplusplus
}
#endif
#endif
