// Package version holds the release's number.
package version

// Number is the one place where the version is set.
var Number = "0.1.0"
