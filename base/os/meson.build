os_sources = files('encoder.c', 'files.c', 'process.c', 'sandbox.c', 'watchdog.c')
# Only the renderer links this, so that libthrong needs no OpenGL.
os_gl_sources = files('gl-context.c')
