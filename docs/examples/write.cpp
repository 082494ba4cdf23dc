#include <xylem/writer.h>

int main() {
  xylem::Writer writer = xylem::Writer::create_or_open("plays.xylem");
  writer.add("hamlet.xml", "<play><line by='Horatio'>Look, it comes</line><line by='Hamlet'/></play>");
  writer.commit("the first draft");
  writer.edit("hamlet.xml", {xylem::Edit::Verb::set_text, "/2", "Alas, poor ghost"});
  writer.commit("a line for Hamlet");
  xylem::pack("plays.xylem", "plays.xpack");
}
