# Makes every compiler warning an error, when R_MAKEVARS_USER names this file.
# As system headers, those of R and the libraries raise none. The cast is how R
# registers routines, in generated code.
CXX17FLAGS += -Wall -Wextra -pedantic -Werror -Wno-cast-function-type
CXX17FLAGS += -isystem "$(R_INCLUDE_DIR)" $(subst -I,-isystem ,$(CLINK_CPPFLAGS))
