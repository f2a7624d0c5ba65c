//go:build (desktop || dev) && !bindings

package main

/*
#cgo pkg-config: gtk+-3.0 webkit2gtk-4.1
#include <webkit2/webkit2.h>

static const char *const layered[] = {"AsyncOverflowScrolling", "CanvasUsesAcceleratedDrawing", NULL};

static void drop_layers(GtkWidget *widget, gpointer unused) {
	if (!WEBKIT_IS_WEB_VIEW(widget)) {
		if (GTK_IS_CONTAINER(widget)) gtk_container_foreach(GTK_CONTAINER(widget), drop_layers, NULL);
		return;
	}
	g_autoptr(WebKitFeatureList) features = webkit_settings_get_all_features();
	for (gsize i = 0; i < webkit_feature_list_get_length(features); i++) {
		WebKitFeature *feature = webkit_feature_list_get(features, i);
		if (g_strv_contains(layered, webkit_feature_get_identifier(feature)))
			webkit_settings_set_feature_enabled(webkit_web_view_get_settings(WEBKIT_WEB_VIEW(widget)), feature, FALSE);
	}
}

// Wails does not hand out its web view, so it is looked for in every window.
static gboolean drop_all_layers(gpointer unused) {
	g_autoptr(GList) windows = gtk_window_list_toplevels();
	g_list_foreach(windows, (GFunc)drop_layers, NULL);
	return G_SOURCE_REMOVE;
}

static void drop_layers_once_open(void) {
	if (webkit_get_major_version() > 2 || webkit_get_minor_version() >= 42) // older ones have no feature list
		g_idle_add_full(G_PRIORITY_HIGH, drop_all_layers, NULL, NULL);
}
*/
import "C"

import (
	"os"
	"path/filepath"
)

// paintWithoutGPU spares WebKit the GPU where one would only be emulated, as on a login node, and leaves
// WebGL as it is. The page is painted on the processor. 2-D canvases and boxes that scroll get no layers of
// their own: for the first of each the emulation compiles shaders, which stops the window for 200 to 400 ms.
func paintWithoutGPU() {
	const choice = "WEBKIT_SKIA_ENABLE_CPU_RENDERING"
	if cards, _ := filepath.Glob("/dev/dri/renderD*"); len(cards) == 0 && os.Getenv(choice) == "" {
		_ = os.Setenv(choice, "1")
		C.drop_layers_once_open()
	}
}
