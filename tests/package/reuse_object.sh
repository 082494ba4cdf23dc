#!/bin/sh
# A compiler launcher that takes Xylem's own objects from the build tree in XYLEM_BUILD, and compiles the rest.
for word; do
  [ "${previous-}" = -o ] && object=$word
  previous=$word
done
for built in "$XYLEM_BUILD"/CMakeFiles/"${object#*CMakeFiles/}" "$XYLEM_BUILD"/*/CMakeFiles/"${object#*CMakeFiles/}"; do
  [ -f "$built" ] && exec cp "$built" "$object"
done
exec "$@"
