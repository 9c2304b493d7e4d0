# `meson compile -C build throng-pot` renews the template; tools/update-po.sh lists its sources.
i18n.gettext('throng', preset: 'glib', args: ['--no-location', '--keyword=g_dngettext:2,3'])
