/* Any bytes as a table of cases: a value for each key in each row, or an error. */
#include "data/key_table.h"
#include "fuzz.h"
#include "text/decode.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
  text_buffer text = {0};
  if (!decode_text(bytes, count, &text)) {
    key_table cases = key_table_parse(text.data, 20, NULL);
    EXPECT(cases.error.length || (cases.row_count && cases.path_count));
    for (size_t row = 0; !cases.error.length && row < cases.row_count; row++)
      for (size_t key = 0; key < cases.path_count; key++) EXPECT(cases.rows[row].values[key]);
    key_table_free(&cases);
  }
  text_free(&text);
  return 0;
}
