#include "io/atom_columns.hpp"
#include "io/cell_shapes.hpp"
#include "io/format_list.hpp"

#include <gemmi/cif.hpp>

#include <algorithm>

namespace dewpoint::io {

namespace {

namespace cif = gemmi::cif;

/// Without its quotes; empty for the ? and . that stand for no value.
std::string_view cifText(const std::string& value) {
    if (cif::is_null(value))
        return {};
    const bool quoted = value.size() >= 2 && (value.front() == '"' || value.front() == '\'');
    return quoted ? std::string_view(value).substr(1, value.size() - 2) : value;
}

/// Leaves out an uncertainty, as in 1.234(5).
std::string_view cifNumber(std::string_view text) {
    return text.substr(0, text.find('('));
}

/// The _atom_site table, whose columns may come in any order.
class AtomSites {
public:
    enum Tag {
        x,
        y,
        z,
        element,
        name,
        labelName,
        residue,
        labelResidue,
        number,
        labelNumber,
        chain,
        labelChain,
        alternate,
        insertion,
        occupancy,
        bFactor,
        model
    };

    explicit AtomSites(cif::Block& block)
        : table_(block.find("_atom_site.",
                            {"Cartn_x", "Cartn_y", "Cartn_z", "?type_symbol", "?auth_atom_id",
                             "?label_atom_id", "?auth_comp_id", "?label_comp_id", "?auth_seq_id",
                             "?label_seq_id", "?auth_asym_id", "?label_asym_id", "?label_alt_id",
                             "?pdbx_PDB_ins_code", "?occupancy", "?B_iso_or_equiv",
                             "?pdbx_PDB_model_num"})) {}

    std::size_t size() const { return table_.ok() ? table_.length() : 0; }
    bool endsBlock() const { return table_.loop_item == &table_.bloc.items.back(); }

    std::string_view text(std::size_t row, Tag tag) {
        return table_.has_column(tag) ? cifText(table_[static_cast<int>(row)][tag]) : "";
    }

    Frame frame(std::size_t begin, std::size_t end) {
        Frame frame;
        AtomColumns atoms;
        LabelColumn chains, alternates, insertions;
        Reals occupancies, bFactors;
        for (std::size_t row = begin; row < end; ++row) {
            // The authors' names are the ones that papers and PDB files use.
            const auto either = [&](Tag author, Tag label) {
                return text(row, text(row, author).empty() ? label : author);
            };
            const auto real = [&](Tag tag, double otherwise) {
                return static_cast<float>(parseReal(cifNumber(text(row, tag))).value_or(otherwise));
            };
            frame.positions.emplace_back(coordinate(row, x), coordinate(row, y),
                                         coordinate(row, z));
            atoms.add({either(name, labelName), either(residue, labelResidue),
                       either(number, labelNumber), findElement(text(row, element))});
            chains.add(either(chain, labelChain));
            alternates.add(text(row, alternate));
            insertions.add(text(row, insertion));
            occupancies.push_back(real(occupancy, 1));
            bFactors.push_back(real(bFactor, 0));
        }
        atoms.moveInto(frame);
        setUnlessBlank(frame, column::chain, chains);
        setUnlessBlank(frame, "altloc", alternates);
        setUnlessBlank(frame, "icode", insertions);
        frame.set({"occupancy", std::move(occupancies)});
        frame.set({"bfactor", std::move(bFactors)});
        return frame;
    }

private:
    double coordinate(std::size_t row, Tag axis) {
        return requireReal(cifNumber(text(row, axis)), {"_atom_site row", row + 1}, "a coordinate");
    }

    cif::Table table_;
};

std::optional<Cell> cellOfBlock(cif::Block& block) {
    const auto number = [&](const char* tag, double otherwise) {
        const std::string* value = block.find_value(std::string("_cell.") + tag);
        return value ? parseReal(cifNumber(cifText(*value))).value_or(otherwise) : otherwise;
    };
    const glm::dvec3 lengths(number("length_a", 0), number("length_b", 0), number("length_c", 0));
    if (lengths == glm::dvec3(1.0))
        return std::nullopt;
    const cif::Item* item = block.find_pair_item("_cell.length_a");
    return cellFromDegrees(
        lengths, {number("angle_alpha", 90), number("angle_beta", 90), number("angle_gamma", 90)},
        atLine(item ? item->line_number : 1));
}

/// Throws CutShort if the fault lies at the end of the text.
cif::Document parseCif(std::string_view text) {
    cif::Document document;
    try {
        cif::parse_input(document, tao::pegtl::memory_input<>(text.data(), text.size(), ""));
    } catch (const tao::pegtl::parse_error& error) {
        const auto& where = error.positions().front();
        const std::string cause = "the CIF syntax is wrong: " + excerpt(error.message());
        const std::size_t lineEnd = text.find('\n', where.byte);
        if (lineEnd == text.npos || error.message().starts_with("Wrong number"))
            atLine(where.line).cutShort(cause);
        atLine(where.line).fail(cause);
    } catch (const std::runtime_error& error) {
        throw Error("the CIF syntax is wrong: " + excerpt(error.what()));
    }
    return document;
}

/// gemmi parses whole files, so all models are read at once.
class MmcifReader final : public Reader {
public:
    explicit MmcifReader(const ReaderInput& input) {
        std::string text(input.source->readAll(input.stop).view);
        if (text.starts_with("\xef\xbb\xbf"))
            text.erase(0, 3);
        // CIF 1.1 is ASCII, but titles and authors' names often are not.
        std::replace_if(
            text.begin(), text.end(), [](unsigned char byte) { return byte > '~'; }, '~');
        bytes_ = text.size();
        const Place end = atLine(std::count(text.begin(), text.end(), '\n') + 1);
        cif::Document document = parseUpToCut(text);
        for (cif::Block& block : document.blocks)
            readModels(block, &block == &document.blocks.back(), end, input.stop);
        if (models_.empty() && !cut_)
            throw Error("it has no _atom_site table with Cartn_x, Cartn_y and Cartn_z");
    }

    bool find(FrameSpan& span, const std::stop_token&) const override {
        if (span.number >= models_.size()) {
            if (cut_)
                throw CutShort(*cut_);
            return false;
        }
        span.particles = models_[span.number].size();
        span.end.offset = bytes_ * (span.number + 1) / models_.size();
        return true;
    }

    Frame read(const FrameSpan& span, const std::stop_token&) const override {
        if (span.number >= models_.size())
            failAsRewritten({"model", span.number + 1});
        Frame frame = models_[span.number];
        // Copies, so that the cache counts them as the frame's own.
        for (auto& property : frame.properties)
            property = std::make_shared<const Property>(*property);
        return frame;
    }

private:
    cif::Document parseUpToCut(std::string_view text) {
        try {
            return parseCif(text);
        } catch (const CutShort& error) {
            if (text.ends_with('\n'))
                throw Error(error.what());
            cut_ = error.what();
            return parseCif(text.substr(0, text.rfind('\n') + 1));
        }
    }

    void readModels(cif::Block& block, bool lastBlock, const Place& end,
                    const std::stop_token& stop) {
        AtomSites sites(block);
        const std::size_t rows = sites.size();
        const std::optional<Cell> cell = rows > 0 ? cellOfBlock(block) : std::nullopt;
        for (std::size_t begin = 0, row = 1; row <= rows; ++row) {
            if (row < rows &&
                sites.text(row, AtomSites::model) == sites.text(begin, AtomSites::model))
                continue;
            throwIfStopped(stop);
            if (row == rows && lastBlock && sites.endsBlock()) {
                const bool shorter = begin > 0 && row - begin < models_.back().size();
                if (shorter && !cut_ && sameSizes())
                    cut_ = fmt::format("line {}: the file ends after {} of a model's {} atoms",
                                       end.number, row - begin, models_.back().size());
                if (cut_ && (begin == 0 || shorter))
                    return;
            }
            models_.push_back(sites.frame(begin, row));
            models_.back().cell = cell;
            begin = row;
        }
    }

    bool sameSizes() const {
        return std::all_of(models_.begin(), models_.end(),
                           [&](const Frame& model) { return model.size() == models_[0].size(); });
    }

    std::vector<Frame> models_;
    std::uint64_t bytes_ = 0;
    std::optional<std::string> cut_;
};

bool looksLikeCif(std::string_view head) {
    for (const std::string_view line : headLines(head, 1000))
        if (!isBlank(line) && !trimFront(line).starts_with('#'))
            return startsWithAnyCase(trimFront(line), "data_") && head.find("\n_") != head.npos;
    return false;
}

} // namespace

const Format mmcifFormat{"mmcif",
                         "mmCIF",
                         "*.cif *.mmcif *.pdbx",
                         FormatRole::structure,
                         looksLikeCif,
                         openAs<MmcifReader>};

} // namespace dewpoint::io
