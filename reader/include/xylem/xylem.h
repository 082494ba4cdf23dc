/* Xylem's C interface: reads an index, in-process. Link with -lxylem.
 *
 * A call returns XYLEM_OK or the reason why it failed, and then xylem_message() says more. A call that fails
 * sets its outputs to NULL or 0. No exception crosses this interface.
 *
 * Close each handle with xylem_close(), in any order: an item outlives its cursor, and both their index. A
 * handle is a ticket, not an address, so one that is NULL, closed or of another type gives XYLEM_USAGE.
 *
 * Any handle may be used from any thread. Calls on one index run side by side; those on one cursor or one
 * table, and on the items that came from it, take turns.
 *
 * Text is UTF-8, but for XYLEM_BYTES and for the names of documents, which are the bytes they were given as.
 *
 * Later releases of libxylem.so.0 add functions, constants and options, and change none.
 */
#ifndef XYLEM_XYLEM_H
#define XYLEM_XYLEM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct xylem_index xylem_index;     /* an index as one commit left it */
typedef struct xylem_options xylem_options; /* options and variables, for any number of calls */
typedef struct xylem_cursor xylem_cursor;   /* a sequence of items */
typedef struct xylem_item xylem_item;       /* a node or a value */
typedef struct xylem_table xylem_table;     /* rows with named, typed fields */

typedef int xylem_status;
enum {
  XYLEM_OK = 0,
  XYLEM_USAGE = 1,        /* a handle, argument or option is wrong */
  XYLEM_SYNTAX = 2,       /* a query does not parse */
  XYLEM_NOT_FOUND = 3,    /* no such document, label, version, commit or tag */
  XYLEM_NOT_AN_INDEX = 4, /* the path or the bytes hold something else */
  XYLEM_DAMAGED = 5,      /* the index is cut short, fails a checksum or contradicts itself */
  XYLEM_TOO_NEW = 6,      /* a later release wrote it */
  XYLEM_IO = 7,           /* the system refused a call */
  XYLEM_BAD_INPUT = 8,    /* some input other than a query cannot be taken */
  XYLEM_LIMIT = 9,        /* a stated limit was passed */
  XYLEM_CANCELLED = 12,   /* by xylem_cancel() */
  XYLEM_NO_MEMORY = 100,
  XYLEM_INTERNAL = 101 /* a fault of Xylem's own */
};

/* The release, as "0.1.0". */
const char* xylem_version(void);

/* The cause, place and remedy of this thread's last failure. It is valid until the next. */
const char* xylem_message(void);

/* Closes a handle of any type, after any call that is using it. Closing NULL does nothing. */
xylem_status xylem_close(void* handle);

/* Indexes. Each is opened at its newest commit; open it again to see later ones. */

/* A folder, or a file that `xylem pack` wrote. */
xylem_status xylem_open(const char* path, xylem_index** index);

/* A packed index inside an open file, which may be closed afterwards. A size of 0 means up to its end. */
xylem_status xylem_open_descriptor(int descriptor, uint64_t offset, uint64_t size, xylem_index** index);

/* A packed index in memory, which is not copied. It must be aligned to 8 bytes, and stay unchanged until
 * every handle that came from the index is closed. */
xylem_status xylem_open_memory(const void* bytes, size_t size, xylem_index** index);

/* The same index at another commit: a number as text, a tag, or a date such as "2004-06-01". */
xylem_status xylem_at(xylem_index* index, const char* commit, xylem_index** other);
xylem_status xylem_commit(xylem_index* index, uint64_t* number);

/* Options. A call copies them, and takes NULL for the defaults. */

xylem_status xylem_options_new(xylem_options** options);

/* Names and values are those of the command line; a switch takes "true" or "false".
 * xylem_ask() takes all the options of its question. The calls that give a cursor take those that choose and
 * rank items, such as doc, filter, ns, in and model; only searches heed limit and offset. */
xylem_status xylem_set(xylem_options* options, const char* name, const char* value);

/* Give the XPath variable `name`, written without its `$`, a value. */
xylem_status xylem_bind_string(xylem_options* options, const char* name, const char* value);
xylem_status xylem_bind_number(xylem_options* options, const char* name, double value);
xylem_status xylem_bind_boolean(xylem_options* options, const char* name, int value);

/* Makes all work that was or will be started with these options end soon with XYLEM_CANCELLED. */
xylem_status xylem_cancel(xylem_options* options);

/* Questions. */

/* The results of an XPath expression in document order, computed as they are read. */
xylem_status xylem_query(xylem_index* index, const char* xpath, xylem_options* options, xylem_cursor** items);

/* The same, with a node as the context; `/` is its document. */
xylem_status xylem_query_from(xylem_item* node, const char* xpath, xylem_options* options,
                              xylem_cursor** items);

/* The elements that match best, the best first; and how many match, whatever the limit and the offset. */
xylem_status xylem_search(xylem_index* index, const char* words, xylem_options* options, xylem_cursor** hits);
xylem_status xylem_count_hits(xylem_index* index, const char* words, xylem_options* options, uint64_t* count);

/* The names of the documents in byte order, as items of the kind XYLEM_STRING. */
xylem_status xylem_documents(xylem_index* index, xylem_options* options, xylem_cursor** names);

/* The element with a label or path, or the document node for NULL. Version 0 is the current one. */
xylem_status xylem_get(xylem_index* index, const char* document, const char* label, uint64_t version,
                       xylem_item** node);

/* An attached file, as an item of the kind XYLEM_STRING, whose XYLEM_STRING_VALUE is any bytes. `label` may
 * be NULL unless several elements have a file of that name. The question "attachments" lists them. */
xylem_status xylem_get_attachment(xylem_index* index, const char* document, const char* name,
                                  const char* label, uint64_t version, xylem_item** content);

/* Cursors. One that has failed goes on failing, so that a part is never taken for the whole. */

/* After the last item, gives NULL. */
xylem_status xylem_next(xylem_cursor* cursor, xylem_item** item);

/* Uses up the remaining items and counts them, often without visiting them. */
xylem_status xylem_count(xylem_cursor* cursor, uint64_t* count);

/* Items. */

enum {
  XYLEM_DOCUMENT = 1,
  XYLEM_ELEMENT = 2,
  XYLEM_ATTRIBUTE = 3,
  XYLEM_TEXT = 4,
  XYLEM_COMMENT = 5,
  XYLEM_PROCESSING_INSTRUCTION = 6,
  XYLEM_NAMESPACE = 7,
  XYLEM_BOOLEAN = 8,
  XYLEM_NUMBER = 9,
  XYLEM_STRING = 10
};
xylem_status xylem_kind(xylem_item* item, int* kind);

enum {
  XYLEM_STRING_VALUE = 1, /* as XPath's string(); the only field of an item that is no node */
  XYLEM_DOCUMENT_NAME = 2,
  XYLEM_LABEL = 3, /* an element's permanent address, as /2/1.5; of any other node, its parent's */
  XYLEM_PATH = 4,  /* as /paper[1]/body[1]/@id */
  XYLEM_NAME = 5,  /* as written */
  XYLEM_NAMESPACE_URI = 6,
  XYLEM_BYTES = 7,      /* as stored, in the document's own encoding */
  XYLEM_XML = 8,        /* well-formed UTF-8 that needs no context */
  XYLEM_SNIPPET = 9,    /* of a hit */
  XYLEM_PLAIN_TEXT = 10 /* as a reader would copy it */
};
/* The text is followed by a 0 byte, and is valid until the item is closed. `size` may be NULL. */
xylem_status xylem_field(xylem_item* item, int field, const char** text, size_t* size);

/* A number's value, a boolean's as 0 or 1, or a hit's score. */
xylem_status xylem_number(xylem_item* item, double* number);

enum { XYLEM_PARENT = 1, XYLEM_FIRST_CHILD = 2, XYLEM_NEXT_SIBLING = 3, XYLEM_PREVIOUS_SIBLING = 4 };
/* Gives NULL if there is no such node. Children are of every kind but attributes and namespaces. */
xylem_status xylem_walk(xylem_item* node, int direction, xylem_item** other);

/* One attribute by its name as written, or NULL; and all of them. */
xylem_status xylem_attribute(xylem_item* node, const char* name, xylem_item** attribute);
xylem_status xylem_attributes(xylem_item* node, xylem_cursor** attributes);

/* Tables. One that has failed goes on failing, as a cursor does. */

/* Asks what a reading command asks: "query", "search", "ls", "log" and so on, with the command's options,
 * such as column, fields, filter, sort, facet and group-by. `subject` is the command's argument, or NULL. */
xylem_status xylem_ask(xylem_index* index, const char* question, const char* subject, xylem_options* options,
                       xylem_table** table);

/* The same rows once more, from the first. */
xylem_status xylem_table_again(xylem_table* table, xylem_table** other);

enum {
  XYLEM_TYPE_EMPTY = 0, /* only of a cell */
  XYLEM_TYPE_TEXT = 1,
  XYLEM_TYPE_LIST = 2, /* of texts */
  XYLEM_TYPE_INTEGER = 3,
  XYLEM_TYPE_NUMBER = 4,
  XYLEM_TYPE_DATE = 5,
  XYLEM_TYPE_BOOLEAN = 6,
  /* These are only types of fields. */
  XYLEM_TYPE_NAME = 7,   /* text that may not be UTF-8 */
  XYLEM_TYPE_TOKENS = 8, /* a list of labels or tags */
  XYLEM_TYPE_JSON = 9,   /* text that spells a JSON value */
  XYLEM_TYPE_ANY = 10    /* each cell has its own type */
};
/* Fields are numbered from 0. A name is valid until the table is closed. */
xylem_status xylem_table_width(xylem_table* table, size_t* fields);
xylem_status xylem_table_field(xylem_table* table, size_t field, const char** name, int* type);

/* Moves to the next row, and gives 0 if there is none. */
xylem_status xylem_table_next(xylem_table* table, int* found);

typedef struct xylem_cell {
  int type;         /* from XYLEM_TYPE_EMPTY to XYLEM_TYPE_BOOLEAN */
  const char* text; /* a text, or a date as written, followed by a 0 byte; valid until the table moves */
  size_t size;      /* the bytes of `text`, or the entries of a list */
  int64_t integer;  /* an integer, or a boolean as 0 or 1 */
  double number;    /* a number, or a date as seconds since 1970 in UTC */
} xylem_cell;
/* A cell of the row; and an entry, from 0, of one that is a list. */
xylem_status xylem_table_cell(xylem_table* table, size_t field, xylem_cell* cell);
xylem_status xylem_table_entry(xylem_table* table, size_t field, size_t entry, xylem_cell* cell);

/* The result of a query or search that the row describes, or NULL. */
xylem_status xylem_table_item(xylem_table* table, xylem_item** item);

/* Both use up the rows, often without visiting them. The first counts those that were left, and the second
 * all, whatever the limit and the offset. */
xylem_status xylem_table_count(xylem_table* table, uint64_t* count);
xylem_status xylem_table_total(xylem_table* table, uint64_t* total);

enum {
  XYLEM_HINTS = 1,    /* advice on the question, one on each line */
  XYLEM_WARNINGS = 2, /* what was wrong with the values read so far, one on each line */
  XYLEM_PLAN = 3      /* how a query is answered */
};
/* The text is valid until the next call of this function or of xylem_table_json() on the table. */
xylem_status xylem_table_notes(xylem_table* table, int notes, const char** text);

/* For languages in which calls are costly: from 1 to `most` further rows, or NULL after the last. They are a
 * JSON array that has an array of cells for each field, and it is valid as the notes are. A date is its text,
 * or with `dates_as_seconds` a number. Numbers include NaN, Infinity and -Infinity, and a byte that is not
 * UTF-8 is one of \udc80 to \udcff; Python's json module reads both. `size` may be NULL. */
xylem_status xylem_table_json(xylem_table* table, uint64_t most, int dates_as_seconds, const char** json,
                              size_t* size);

/* Fills in a stream of the Arrow C stream interface that reads the remaining rows, and outlives the table. A
 * date is a timestamp of milliseconds in UTC, without a zone. A byte of a name that is not UTF-8 is written
 * as \xNN. */
struct ArrowArrayStream;
xylem_status xylem_table_arrow(xylem_table* table, struct ArrowArrayStream* stream);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
