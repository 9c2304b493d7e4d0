<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/throng/farm">
    <file>launch.sh</file>
    <file>task.sh</file>
  </gresource>
</gresources>
