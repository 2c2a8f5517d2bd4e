# Builds the driver in the working folder, for tools/wine.sh. The optimization
# and the static libraries are those of R on Windows.
CXX = x86_64-w64-mingw32-g++-posix
CXXFLAGS = -std=gnu++17 -O2 -mfpmath=sse -msse2 -mstackrealign -pthread \
  -Wall -Wextra -pedantic -Werror -MMD -MP -I$(ROOT)/src -isystem include

SOURCES = $(wildcard $(ROOT)/src/units/*.cpp $(ROOT)/tools/core_driver/*.cpp)
OBJECTS = $(filter-out glue.o,$(notdir $(SOURCES:.cpp=.o))) manifest.o
vpath %.cpp $(ROOT)/src/units $(ROOT)/tools/core_driver
vpath manifest.% $(ROOT)/tools/core_driver

all: glue.parsed core_driver.exe

core_driver.exe: $(OBJECTS)
	$(CXX) -static -pthread -o $@ $^

# The cast is how R registers routines, in generated code.
glue.parsed: glue.cpp
	$(CXX) $(CXXFLAGS) $(R_HEADERS) -Wno-cast-function-type -MT $@ -MF glue.d \
	  -fsyntax-only $<
	touch $@

# Resource 1 of type 24 is a program's manifest.
manifest.o: manifest.xml
	echo '1 24 "$<"' | x86_64-w64-mingw32-windres --preprocessor=cat -o $@

-include *.d
