# Makes every compiler warning an error, when R_MAKEVARS_USER names this file.
# As system headers, those of R and the libraries raise none. The cast is how R
# registers routines, in generated code. The flags go to the compiler through a
# response file, since R CMD check would take them for the package's own.
STRICT := $(dir $(lastword $(MAKEFILE_LIST)))strict.flags
CXX17 := $(shell command -v ccache) $(CXX17)
CXX17FLAGS += @$(STRICT)
CXX17FLAGS += -isystem "$(R_INCLUDE_DIR)" $(subst -I,-isystem ,$(CLINK_CPPFLAGS))
