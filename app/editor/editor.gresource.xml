<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/throng/Editor">
    <file alias="style.css">shell/style.css</file>
    <file alias="export-dialog.ui">panels/export-dialog.ui</file>
  </gresource>
  <gresource prefix="/org/throng/Editor/icons/scalable/apps">
    <file>org.throng.Editor.svg</file>
  </gresource>
  <gresource prefix="/org/throng/Editor/icons/scalable/actions">
    <file alias="thr-item-agent-symbolic.svg">icons/thr-item-agent-symbolic.svg</file>
    <file alias="thr-item-area-symbolic.svg">icons/thr-item-area-symbolic.svg</file>
    <file alias="thr-item-building-symbolic.svg">icons/thr-item-building-symbolic.svg</file>
    <file alias="thr-item-ground-symbolic.svg">icons/thr-item-ground-symbolic.svg</file>
    <file alias="thr-item-group-symbolic.svg">icons/thr-item-group-symbolic.svg</file>
    <file alias="thr-item-guide-symbolic.svg">icons/thr-item-guide-symbolic.svg</file>
    <file alias="thr-item-path-symbolic.svg">icons/thr-item-path-symbolic.svg</file>
    <file alias="thr-item-wall-symbolic.svg">icons/thr-item-wall-symbolic.svg</file>
  </gresource>
</gresources>
