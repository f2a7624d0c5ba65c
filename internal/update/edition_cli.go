//go:build !desktop

package update

const desktop = false
