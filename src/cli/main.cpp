#include "cli/commands.hpp"

int main(int argc, char** argv) {
    return dewpoint::runProgram(argc, argv);
}
