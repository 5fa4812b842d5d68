#include "scene/residues.hpp"

#include "scene/parameter.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace dewpoint {
namespace {

struct AminoAcidClass {
    std::string_view label;
    std::string_view residues; ///< With the protonation states of AMBER, CHARMM and GROMACS.
    Color color;
};

/// The hues are those that RasMol made customary.
constexpr AminoAcidClass aminoAcidClasses[] = {
    {"Asp Glu", "ASP GLU ASH GLH ASPH GLUH ASPP GLUP", {0xe0403a}},
    {"Lys Arg", "LYS ARG LYN LYSH LSN ARGN", {0x3a70f0}},
    {"His", "HIS HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH", {0x9c9ce6}},
    {"Ser Thr", "SER THR SEP TPO", {0xf59a2a}},
    {"Asn Gln", "ASN GLN", {0x3ccfd6}},
    {"Cys Met", "CYS MET CYX CYM CYSH CYS2 MSE SEC", {0xe8dc3c}},
    {"Leu Val Ile", "LEU VAL ILE", {0x3c9c48}},
    {"Phe Tyr", "PHE TYR PTR", {0x5a4cb4}},
    {"Trp", "TRP", {0xbc62bc}},
    {"Pro", "PRO HYP", {0xdc9682}},
    {"Ala", "ALA", {0xbcbcbc}},
    {"Gly", "GLY", {0xf0f0f0}},
    {"other", "", {0xb49a70}},
};
constexpr std::uint32_t otherClass = std::size(aminoAcidClasses) - 1;

constexpr std::string_view waterNames =
    "HOH DOD H2O D2O WAT SOL OH2 TIP TIP2 TIP3 TIP4 TIP5 TP3 TP4 TP5 T3P T4P T4E T5P SPC SPCE OPC "
    "OPC3 SWM4 W WF PW";
/// An atom of that name makes its residue part of a protein or nucleic acid.
constexpr std::string_view backboneNames = "CA BB BB1 C4' C4*";

bool isAmong(std::string name, std::string_view words) {
    std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::toupper(c); });
    return std::ranges::count(splitWords(words), name) > 0;
}

Mask rowsAmong(const Frame& frame, std::string_view property, std::string_view words) {
    Mask mask(frame.size(), 0);
    if (const auto* labels = frame.values<Labels>(property)) {
        std::vector<std::uint8_t> listed(labels->names.size());
        std::ranges::transform(labels->names, listed.begin(),
                               [&](const std::string& name) { return isAmong(name, words); });
        std::ranges::transform(labels->codes, mask.begin(),
                               [&](std::uint32_t code) { return listed[code]; });
    }
    return mask;
}

std::uint32_t classOf(const std::string& residue) {
    // AMBER marks the ends of a chain as in NALA and CALA.
    const bool terminal = residue.size() == 4 && (residue[0] == 'N' || residue[0] == 'C');
    std::uint32_t code = 0;
    while (code < otherClass && !isAmong(residue, aminoAcidClasses[code].residues) &&
           !(terminal && isAmong(residue.substr(1), aminoAcidClasses[code].residues))) {
        ++code;
    }
    return code;
}

struct Residue {
    std::size_t begin;
    std::size_t end;
    std::size_t chain; ///< Counts the runs of atoms that may be one chain.
};

/// A chain ends where its name changes or the numbers of the residues start again.
std::vector<Residue> listResidues(const Frame& frame) {
    const Integers& numbers = *frame.values<Integers>(column::residueId);
    const auto changeOf = [&](std::string_view property) {
        return [labels = frame.values<Labels>(property)](std::size_t row) {
            return labels && labels->codes[row] != labels->codes[row - 1];
        };
    };
    const auto newChain = changeOf(column::chain);
    const auto newSegment = changeOf("segid");
    const auto newInsertion = changeOf("icode");
    std::vector<Residue> residues;
    std::size_t chain = 0;
    for (std::size_t row = 0; row < frame.size(); ++row) {
        const bool starts =
            row == 0 || newChain(row) || newSegment(row) || numbers[row] < numbers[row - 1];
        chain += starts ? 1 : 0;
        if (starts || numbers[row] != numbers[row - 1] || newInsertion(row)) {
            residues.push_back({row, row, chain});
        }
        ++residues.back().end;
    }
    return residues;
}

} // namespace

bool hasResidues(const Frame& frame) {
    return frame.values<Labels>(column::residueName) && frame.values<Integers>(column::residueId);
}

Mask waterAtoms(const Frame& frame) {
    return rowsAmong(frame, column::residueName, waterNames);
}

AminoAcidClasses classifyAminoAcids(const Frame& frame) {
    const Labels& residues = *frame.values<Labels>(column::residueName);
    std::vector<std::uint32_t> codeOf(residues.names.size());
    std::ranges::transform(residues.names, codeOf.begin(), classOf);
    AminoAcidClasses classes;
    classes.labels.codes.resize(residues.codes.size());
    std::ranges::transform(residues.codes, classes.labels.codes.begin(),
                           [&](std::uint32_t code) { return codeOf[code]; });
    for (std::uint32_t code = 0; code <= otherClass; ++code) {
        classes.labels.names.emplace_back(aminoAcidClasses[code].label);
        classes.palette.push_back(aminoAcidClasses[code].color);
        if (std::ranges::count(codeOf, code) > 0) {
            classes.present.push_back(code);
        }
    }
    return classes;
}

Reals placesInSequence(const Frame& frame) {
    const Mask backbone = rowsAmong(frame, column::name, backboneNames);
    const Mask calcium = rowsAmong(frame, column::residueName, "CA");
    const Mask water = waterAtoms(frame);
    const auto isLigand = [&](const Residue& residue) {
        return calcium[residue.begin] ||
               std::count(backbone.data() + residue.begin, backbone.data() + residue.end, 1) == 0;
    };
    std::vector<Residue> residues = listResidues(frame);
    std::erase_if(residues, [&](const Residue& residue) { return water[residue.begin]; });
    if (!std::ranges::all_of(residues, isLigand)) { // Else it is some other polymer.
        std::erase_if(residues, isLigand);
    }

    Reals places(frame.size(), NAN);
    for (auto first = residues.begin(); first != residues.end();) {
        const auto last = std::find_if(first, residues.end(), [&](const Residue& residue) {
            return residue.chain != first->chain;
        });
        const auto steps = static_cast<float>(std::max<std::ptrdiff_t>(last - first - 1, 1));
        for (auto residue = first; residue != last; ++residue) {
            std::fill(places.data() + residue->begin, places.data() + residue->end,
                      static_cast<float>(residue - first) / steps);
        }
        first = last;
    }
    return places;
}

} // namespace dewpoint
