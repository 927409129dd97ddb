#!/bin/sh
# Builds the compiler. Run it in this folder, with: sh build.sh
# JJTree writes the node classes and the visitor into build/generated. Never edit those.
set -e
rm -rf build
mkdir -p build/generated build/classes
jjtree -OUTPUT_DIRECTORY=build/generated src/Parser.jjt
javacc -OUTPUT_DIRECTORY=build/generated build/generated/Parser.jj
javac -encoding UTF-8 -d build/classes src/*.java build/generated/*.java
