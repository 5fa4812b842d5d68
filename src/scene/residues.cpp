#include "scene/residues.hpp"

#include <algorithm>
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

} // namespace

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
    const std::vector<Residue> residues = polymerResidues(frame);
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
