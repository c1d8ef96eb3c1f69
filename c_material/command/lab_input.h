/* Reading a lab test's file. */
#ifndef SHALE_COMMAND_LAB_INPUT_H
#define SHALE_COMMAND_LAB_INPUT_H

#include "keys/schema.h"
#include "lab/protocol.h"

extern const key_row LAB_KEYS[];

/* From a document that has been checked against LAB_KEYS. Mistakes go to the document. */
protocol protocol_read(prm_document *document);

#endif
