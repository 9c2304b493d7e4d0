<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/throng/Workspace">
    <file>playblast-dialog.ui</file>
    <file>timeline.ui</file>
    <file>workspace.css</file>
    <file>workspace.ui</file>
  </gresource>
  <gresource prefix="/org/throng/Workspace/icons/scalable/actions">
    <file>cameras-symbolic.svg</file>
    <file>frame-selection-symbolic.svg</file>
    <file>overlays-symbolic.svg</file>
    <file>snap-symbolic.svg</file>
    <file>tool-agents-symbolic.svg</file>
    <file>tool-area-symbolic.svg</file>
    <file>tool-building-symbolic.svg</file>
    <file>tool-escalator-symbolic.svg</file>
    <file>tool-event-symbolic.svg</file>
    <file>tool-gate-symbolic.svg</file>
    <file>tool-goal-symbolic.svg</file>
    <file>tool-ground-symbolic.svg</file>
    <file>tool-guide-symbolic.svg</file>
    <file>tool-mark-symbolic.svg</file>
    <file>tool-move-symbolic.svg</file>
    <file>tool-mover-symbolic.svg</file>
    <file>tool-paint-symbolic.svg</file>
    <file>tool-path-symbolic.svg</file>
    <file>tool-points-symbolic.svg</file>
    <file>tool-queue-symbolic.svg</file>
    <file>tool-seating-symbolic.svg</file>
    <file>tool-rotate-symbolic.svg</file>
    <file>tool-select-symbolic.svg</file>
    <file>tool-surface-symbolic.svg</file>
    <file>tool-tag-symbolic.svg</file>
    <file>tool-wall-symbolic.svg</file>
  </gresource>
</gresources>
