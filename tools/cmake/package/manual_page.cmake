# Writes the manual page OUTPUT from the help of PROGRAM, so that the two cannot disagree.

function(read_help result)
  execute_process(COMMAND "${PROGRAM}" ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REGEX REPLACE "\nUsage: ([^\n]*)" "\n.PP\n\\\\fB\\1\\\\fR" text "${text}")
  # A term and its description stand two blanks or a line apart. Other indented lines are examples.
  string(REGEX REPLACE "\n   +" "  " text "${text}")
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)  +" "\n.TP\n\\\\fB\\1\\\\fR\n\\\\&" text "${text}")
  string(REPLACE "\n  " "\n.IP\n\\&" text "${text}")
  string(REGEX REPLACE "\n\n+" "\n.PP\n" text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

read_help(overview)
set(page ".TH XYLEM 1 \"\" \"xylem ${VERSION}\"\n.nh\n.ad l\n.SH NAME\nxylem \\- a search engine for XML corpora\n")
string(APPEND page ".SH DESCRIPTION\n${overview}.SH COMMANDS\n")
string(REGEX MATCHALL "TP\n.fB[a-z]+" commands "${overview}")
list(TRANSFORM commands REPLACE "TP\n.fB" "")
foreach(command IN LISTS commands)
  read_help(help ${command})
  string(APPEND page ".SS xylem ${command}\n${help}")
endforeach()
string(APPEND page ".SH EXIT STATUS\n"
  "0 for success; 1 if the input, the index or the system failed; 2 for wrong usage or query syntax.\n")
file(WRITE "${OUTPUT}" "${page}")
