editing_sources += files('lanes.c')
editor_sources += files('ruler.c', 'timeline.c')
