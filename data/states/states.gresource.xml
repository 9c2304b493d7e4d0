<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/throng/states">
    <file>states.json</file>
  </gresource>
</gresources>
