<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="chemical/x-xyz">
    <comment>XYZ coordinates</comment>
    <glob pattern="*.xyz"/>
    <glob pattern="*.extxyz"/>
  </mime-type>
  <mime-type type="chemical/x-pdb">
    <comment>Protein Data Bank structure</comment>
    <glob pattern="*.pdb"/>
  </mime-type>
  <mime-type type="chemical/x-mmcif">
    <comment>mmCIF structure</comment>
    <glob pattern="*.mmcif"/>
  </mime-type>
  <mime-type type="chemical/x-gaussian-cube">
    <comment>Gaussian cube volume</comment>
    <glob pattern="*.cube"/>
  </mime-type>
  <mime-type type="application/x-lammps-dump">
    <comment>LAMMPS dump</comment>
    <glob pattern="*.lammpstrj"/>
    <glob pattern="*.lammpstrj.gz"/>
  </mime-type>
  <mime-type type="application/x-gromacs">
    <comment>GROMACS structure or trajectory</comment>
    <glob pattern="*.gro"/>
    <glob pattern="*.xtc"/>
    <glob pattern="*.trr"/>
  </mime-type>
  <mime-type type="application/x-dcd-trajectory">
    <comment>DCD trajectory</comment>
    <glob pattern="*.dcd"/>
  </mime-type>
  <mime-type type="application/x-hoomd-gsd">
    <comment>HOOMD GSD trajectory</comment>
    <glob pattern="*.gsd"/>
  </mime-type>
  <mime-type type="application/x-mmpld">
    <comment>MegaMol particle list</comment>
    <glob pattern="*.mmpld"/>
  </mime-type>
</mime-info>
