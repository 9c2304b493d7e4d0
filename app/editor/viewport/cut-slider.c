#include "app/editor/viewport/cut-slider.h"

#include "base/error.h"

#define STEP 0.1   /* metres */
#define MARGIN 0.5 /* metres of the scale above the set, where nothing is cut */

typedef struct {
    ThrViewport *viewport;
    GtkRange *scale;
    GtkLabel *readout;
    gboolean following;
} CutSlider;

static void move_cut(GtkRange *scale, CutSlider *slider)
{
    if (slider->following)
        return;
    ThrViewpoint *viewpoint = &thr_viewport_toolbox(slider->viewport)->viewpoint;
    float height = (float)gtk_range_get_value(scale);
    viewpoint->cut =
        viewpoint->terrain && height < viewpoint->terrain->high.z + MARGIN / 2 ? height : INFINITY;
    thr_viewport_refresh(slider->viewport);
}

static void follow_viewport(GtkWidget *box)
{
    CutSlider *slider = g_object_get_data(G_OBJECT(box), "slider");
    const ThrToolbox *toolbox = thr_viewport_toolbox(slider->viewport);
    const ThrTerrain *terrain = toolbox ? toolbox->viewpoint.terrain : NULL;
    gtk_widget_set_visible(box, terrain != NULL);
    if (!terrain)
        return;
    float cut = toolbox->viewpoint.cut;
    double top = terrain->high.z + MARGIN;
    slider->following = TRUE;
    gtk_range_set_range(slider->scale, MIN(terrain->low.z + MARGIN, terrain->high.z), top);
    gtk_range_set_value(slider->scale, MIN(cut, top));
    slider->following = FALSE;
    g_autofree char *text =
        isfinite(cut) ? g_strdup_printf(_("%.1f m"), cut) : g_strdup(_("No cut"));
    if (!g_str_equal(text, gtk_label_get_text(slider->readout)))
        gtk_label_set_text(slider->readout, text);
}

GtkWidget *thr_cut_slider_new(ThrViewport *viewport)
{
    GtkWidget *scale = gtk_scale_new_with_range(GTK_ORIENTATION_VERTICAL, 0, 1, STEP);
    g_object_set(scale, "inverted", TRUE, "height-request", 150, "round-digits", 1,
                 "focus-on-click", FALSE, "halign", GTK_ALIGN_CENTER, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(scale), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Height of the Cut"), -1);
    GtkWidget *readout = gtk_label_new("");
    GtkWidget *box = g_object_new(
        GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "halign", GTK_ALIGN_END, "valign",
        GTK_ALIGN_CENTER, "css-classes", (const char *[]){"toolbar", "osd", "cut-slider", NULL},
        "tooltip-text", _("Cut Away What Is Above (Page Up, Page Down)"), NULL);
    gtk_box_append(GTK_BOX(box), scale);
    gtk_box_append(GTK_BOX(box), readout);

    CutSlider *slider = g_new(CutSlider, 1);
    *slider =
        (CutSlider){.viewport = viewport, .scale = GTK_RANGE(scale), .readout = GTK_LABEL(readout)};
    g_object_set_data_full(G_OBJECT(box), "slider", slider, g_free);
    g_signal_connect(scale, "value-changed", G_CALLBACK(move_cut), slider);
    g_signal_connect_object(viewport, "changed", G_CALLBACK(follow_viewport), box,
                            G_CONNECT_SWAPPED);
    follow_viewport(box);
    return box;
}
