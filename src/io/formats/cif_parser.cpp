#include "io/formats/cif_parser.hpp"

#include <gemmi/cif.hpp>

namespace dewpoint::io {

namespace {

CifBlock tablesOf(gemmi::cif::Block& block) {
    CifBlock tables;
    bool afterPair = false;
    for (gemmi::cif::Item& item : block.items) {
        const bool isPair = item.type == gemmi::cif::ItemType::Pair;
        if (isPair) {
            if (!afterPair)
                tables.push_back({{}, {}, item.line_number});
            tables.back().tags.push_back(std::move(item.pair[0]));
            tables.back().values.push_back(std::move(item.pair[1]));
        } else if (item.type == gemmi::cif::ItemType::Loop) {
            tables.push_back(
                {std::move(item.loop.tags), std::move(item.loop.values), item.line_number});
        }
        afterPair = isPair;
    }
    return tables;
}

} // namespace

std::vector<CifBlock> parseCif(std::string_view text) {
    gemmi::cif::Document document;
    try {
        gemmi::cif::parse_input(document, tao::pegtl::memory_input<>(text.data(), text.size(), ""));
    } catch (const tao::pegtl::parse_error& error) {
        const auto& where = error.positions().front();
        const std::string cause(error.message());
        // A loop that lacks values is reported where it starts.
        throw CifSyntaxError(cause, where.line,
                             text.find('\n', where.byte) == text.npos ||
                                 cause.rfind("Wrong number", 0) == 0);
    }
    std::vector<CifBlock> blocks;
    blocks.reserve(document.blocks.size());
    for (gemmi::cif::Block& block : document.blocks)
        blocks.push_back(tablesOf(block));
    return blocks;
}

} // namespace dewpoint::io
