/* Any bytes as lab data: rows without infinities, or an error. */
#include "data/data_file.h"
#include "fuzz.h"
#include "text/decode.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
  static const data_options OPTIONS[] = {{{0}, {0}, true, true},
                                         {{"1", "LVDT", "3"}, {"h", "%", "%"}, false, false}};
  text_buffer text = {0};
  const char *fault = decode_text(bytes, count, &text);
  for (int i = 0; !fault && i < 2; i++) {
    data_file data = data_file_parse(text.data, OPTIONS + i);
    EXPECT(data.error.length || data.rows.row_count);
    for (size_t row = 0; !data.error.length && row < data.rows.row_count; row++)
      for (int q = 0; q < DATA_QUANTITIES; q++) EXPECT(!isinf(table_row(&data.rows, row)[q]));
    data_file_free(&data);
  }
  text_free(&text);
  return 0;
}
