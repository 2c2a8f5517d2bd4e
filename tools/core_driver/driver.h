// The parts of the driver, and what they share.

#pragma once

#include <functional>
#include <string>

// Runs `holds`, and counts a failure if it throws or returns false.
void check(const std::string& claim, const std::function<bool()>& holds);

// Waits for the condition. False if it takes over half a minute.
bool comes_true(const std::function<bool()>& condition);

// In UTF-8, with letters that no single Windows code page has.
inline const std::string kForeignName =
    "gr\xc3\xbcn \xe8\xa8\x88\xe7\x94\xbb \xce\xb1";

// Takes the name as UTF-8, whatever the code page is.
bool file_exists(const std::string& name);

void check_computations();
void check_catalogues();
void check_instructions();

// Starts `program` again, whose main() must then call hold_lock().
void check_locks(const char* program);
int hold_lock();
