<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/throng/shaders">
    <file>common.glsl</file>
    <file>light.glsl</file>
    <file>contact.vert</file>
    <file>splats.vert</file>
    <file>overlay.vert</file>
    <file>overlay.frag</file>
    <file>land.vert</file>
    <file>land.frag</file>
    <file>sky.vert</file>
    <file>surface.vert</file>
    <file>contact.frag</file>
    <file>splats.frag</file>
    <file>sky.frag</file>
    <file>depths.vert</file>
    <file>depths.frag</file>
    <file>surface.frag</file>
  </gresource>
</gresources>
