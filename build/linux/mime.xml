<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ismrmrd">
    <comment>ISMRMRD raw MRI data</comment>
    <sub-class-of type="application/x-hdf"/>
    <icon name="forge-studio"/>
    <glob pattern="*.mrd"/>
  </mime-type>
  <mime-type type="application/x-forgepack">
    <comment>FORGE Studio pack</comment>
    <sub-class-of type="application/zip"/>
    <icon name="forge-studio"/>
    <glob pattern="*.forgepack"/>
  </mime-type>
</mime-info>
