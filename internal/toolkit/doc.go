// Package toolkit loads the libraries that the window needs, and the commands do not.
package toolkit
