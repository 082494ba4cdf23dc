// Standard output and standard error, and how a program ends.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace xylem::tools {

/// Buffered. A pipe or a file gets the bytes as they are; a terminal gets nothing that could drive it. If the
/// reader has gone, the program ends quietly.
void print(std::string_view bytes);

/// `style` is the parameter of an SGR escape code, which is sent only if `use_colour`.
void print_styled(std::string_view style, std::string_view text);
void flush_output();

/// Lines for people on standard error, made safe for a terminal. These may be called from any thread.
void note(std::string_view message);
void warn(std::string_view message);

/// A line on standard error that the next one replaces; only on a terminal. An empty one clears it.
void show_status(std::string_view line);

bool output_is_terminal();
bool errors_are_terminal();

/// Whether standard output is a terminal whose user has not set NO_COLOR.
bool use_colour();

/// `1,234,567`; `1 document` or `2 documents`; `1.5 MB`.
std::string with_commas(uint64_t number);
std::string counted(uint64_t number, std::string_view noun);
std::string readable_size(uint64_t bytes);

/// Runs `work`, prints the error that ends it if any, and returns the exit status.
int run_program(const std::function<void()>& work);

}  // namespace xylem::tools
