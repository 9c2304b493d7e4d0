# tools/update-po.sh renews the template and the translations.
translations = i18n.gettext('throng', preset: 'glib', args: ['--no-location', '--keyword=g_dngettext:2,3'])
