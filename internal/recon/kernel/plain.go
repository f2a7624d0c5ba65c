//go:build !amd64 || noasm

package kernel

const useAVX = false

// These stand in for the assembly, so that callers compile. They are never reached.

func mulAVX(*complex64, *complex64, *complex64, int)                            {}
func mulAddAVX(*complex64, *complex64, *complex64, int)                         {}
func mulConjAddAVX(*complex64, *complex64, *complex64, int)                     {}
func axpyAVX(*complex64, *complex64, int, float32, float32)                     {}
func scalePartsAVX(*complex64, *complex64, int, float32, float32)               {}
func blendAVX(*complex64, *complex64, *complex64, int, float32, float32)        {}
func rotateAVX(*complex64, *complex64, int, float32, float32)                   {}
func mulRealAVX(*complex64, *complex64, *float32, int)                          {}
func addSquaresAVX(*float32, *complex64, int)                                   {}
func dotAVX(*complex64, *complex64, int) (_, _ float32)                         { return 0, 0 }
func shrinkAVX(*complex64, int, float32, float32) float32                       { return 0 }
func combineRowsAVX(*complex64, *complex64, *complex64, int, int, int)          {}
func scaleRowsAVX(*complex64, *complex64, *complex64, int, int, int)            {}
func transposeAVX(*complex64, *complex64, int, int, int, int)                   {}
func spreadAVX(*complex64, int, *[8]float32, *[8]float32, complex64)            {}
func gatherAVX(*complex64, int, *[8]float32, *[8]float32) (_, _ float32)        { return 0, 0 }
func radix2AVX(*complex64, *complex64, *complex64, int, int, int, int, *uint64) {}
func radix3AVX(*complex64, *complex64, *complex64, int, int, int, int, *uint64) {}
func radix4AVX(*complex64, *complex64, *complex64, int, int, int, int, *uint64) {}
func radix5AVX(*complex64, *complex64, *complex64, int, int, int, int, *uint64) {}
func radix7AVX(*complex64, *complex64, *complex64, int, int, int, int, *uint64) {}
func radix8AVX(*complex64, *complex64, *complex64, int, int, int, int, *uint64) {}
