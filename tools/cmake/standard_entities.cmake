# Turns the W3C's combined set of HTML, MathML and ISO entities into sorted `{"name", "characters"},` rows.
# The set is copyright 1998-2010 W3C, under the W3C Software Notice and License, and derives in part from
# files that are copyright ISO 1986, 1991.

function(xylem_embed_standard_entities target)
  find_file(XYLEM_ENTITY_SET w3centities-f.ent
    PATH_SUFFIXES share/xml/w3c-sgml-lib/schema/dtd/REC-xml-entity-names-20100401)
  if(NOT XYLEM_ENTITY_SET)
    message(FATAL_ERROR "w3centities-f.ent is missing: install w3c-sgml-lib, or run tools/demo, which does")
  endif()
  file(READ "${XYLEM_ENTITY_SET}" text)
  # `&` and `<` are escaped twice, as XML requires of their declarations.
  string(REPLACE "&#38;#38;" "&#x00026;" text "${text}")
  string(REPLACE "&#38;#60;" "&#x0003C;" text "${text}")
  string(REPLACE "&#38;#x" "&#x" text "${text}")
  string(REGEX REPLACE "&#x([0-9A-F]+);" "\\\\U000\\1" text "${text}")
  string(REGEX MATCHALL "<!ENTITY [A-Za-z0-9.]+ +\"[^\"]+\"" rows "${text}")
  list(TRANSFORM rows REPLACE "<!ENTITY ([^ ]+) +(.*)" "{\"\\1\", \\2},\n")
  list(SORT rows)
  list(JOIN rows "" rows)
  xylem_generated_include(${target} standard_entities "${rows}")
endfunction()
