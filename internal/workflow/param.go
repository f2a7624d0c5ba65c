package workflow

// ParamType is one of the seven types of parameter.
type ParamType string

// The parameter types.
const (
	Int        ParamType = "int"
	Float      ParamType = "float"
	Bool       ParamType = "bool"
	Enum       ParamType = "enum"
	String     ParamType = "string"
	IntArray   ParamType = "int_array"
	FloatArray ParamType = "float_array"
)

// Param is a value that the user may change, with all that a form needs to show it.
type Param struct {
	Name        string    `json:"name"`
	Type        ParamType `json:"type"`
	Label       string    `json:"label,omitempty"`
	Description string    `json:"description,omitempty"`
	// Default is an int64, float64, bool, string, []int64 or []float64, or nil where there is none.
	Default    any               `json:"default"`
	Min        *float64          `json:"min,omitempty"`
	Max        *float64          `json:"max,omitempty"`
	Step       *float64          `json:"step,omitempty"`
	Precision  *int              `json:"precision,omitempty"`
	Unit       string            `json:"unit,omitempty"`
	Group      string            `json:"group,omitempty"`
	Scale      string            `json:"scale,omitempty"`
	Values     []any             `json:"values,omitempty"`
	Labels     map[string]string `json:"labels,omitempty"`
	FilePicker bool              `json:"file_picker,omitempty"`
	// Flag renames the parameter on a FORGE binary's command line.
	Flag string `json:"flag,omitempty"`
}
