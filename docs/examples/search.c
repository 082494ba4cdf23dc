#include <stdio.h>
#include <xylem/xylem.h>

int main(void) {
  xylem_index* plays = NULL;
  xylem_cursor* hits = NULL;
  xylem_item* hit = NULL;
  xylem_status status = xylem_open("plays.xpack", &plays);
  if (!status) status = xylem_search(plays, "ghost", NULL, &hits);
  while (!status && (status = xylem_next(hits, &hit)) == XYLEM_OK && hit) {
    const char* name = NULL;
    status = xylem_field(hit, XYLEM_DOCUMENT_NAME, &name, NULL);
    if (!status) puts(name);
    xylem_close(hit);
  }
  if (status) fprintf(stderr, "%s\n", xylem_message());
  xylem_close(hits);
  xylem_close(plays);
  return status != XYLEM_OK;
}
