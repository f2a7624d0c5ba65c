package workflow

// Colormaps are the names that the viewer knows without any pack, in order.
var Colormaps = []string{
	"actc", "afni_blues_inv", "afni_reds_inv", "batlow", "bcgwhw", "bcgwhw_dark", "blue", "blue2cyan",
	"blue2magenta", "blue2red", "bluegrn", "bone", "bronze", "cet_l17", "cividis", "cool", "copper",
	"copper2", "ct_airways", "ct_artery", "ct_bones", "ct_brain", "ct_brain_gray", "ct_cardiac", "ct_head",
	"ct_kidneys", "ct_liver", "ct_muscles", "ct_scalp", "ct_skull", "ct_soft", "ct_soft_tissue",
	"ct_surface", "ct_vessels", "ct_w_contrast", "cubehelix", "electric_blue", "freesurfer", "ge_color",
	"gold", "gray", "green", "green2cyan", "green2orange", "hot", "hotiron", "hsv", "inferno", "jet",
	"kry", "linspecer", "lipari", "magma", "mako", "navia", "nih", "plasma", "random", "red", "redyell",
	"rocket", "roi_i256", "surface", "thermal", "turbo", "violet", "viridis", "warm", "winter", "x_rain",
}
