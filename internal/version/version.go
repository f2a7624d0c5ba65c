// Package version holds the release's number.
package version

// Number is the one place where the version is set.
var Number = "0.1.0"

// OldestToUpdate is the oldest release that may update to this one in place.
const OldestToUpdate = "0.0.0"
