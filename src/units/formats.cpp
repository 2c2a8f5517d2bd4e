// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/formats/file_lock.cpp"
#include "core/formats/oa_binary.cpp"
#include "core/formats/oa_file.cpp"
#include "core/formats/oa_text.cpp"
#include "core/formats/oa_write.cpp"
#include "core/formats/table_text.cpp"
// NOLINTEND(bugprone-suspicious-include)
