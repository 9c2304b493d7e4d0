editing_sources += files('bars.c', 'lanes.c')
editor_sources += files('ruler.c', 'timeline.c')
