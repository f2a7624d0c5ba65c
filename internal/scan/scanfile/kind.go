package scanfile

import (
	"bytes"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
)

// knownKind names the files that people mistake for a scan, by their first bytes.
func knownKind(start []byte) string {
	has := func(at int, magic string) bool { return len(start) > at && bytes.HasPrefix(start[at:], []byte(magic)) }
	switch {
	case has(128, "DICM"), has(0, "\x08\x00\x05\x00"), has(0, "\x08\x00\x00\x00\x04\x00"):
		return "a DICOM file"
	case has(344, "n+1\x00"), has(344, "ni1\x00"), has(4, "n+2\x00"):
		return "a NIfTI image"
	case has(0, "yardl"):
		return "an MRD version 2 (yardl) stream"
	case has(0, "MATLAB "):
		return "a MATLAB file"
	case has(0, "\x93NUMPY"):
		return "a NumPy array"
	case has(0, "PK\x03\x04"):
		return "a zip archive"
	case has(0, "\x89PNG"), has(0, "\xff\xd8\xff"):
		return "a picture"
	case has(0, "%PDF"):
		return "a PDF document"
	case has(0, "version https://git-lfs"):
		return "a Git LFS pointer (git lfs pull fetches the data)"
	case has(0, "\x1f\x8b"):
		if inner := gunzipStart(start); len(inner) >= 348 && string(inner[344:347]) == "n+1" || bytes.Index(inner, []byte("n+2")) == 4 {
			return "a NIfTI image"
		}
		return "a gzip archive (unpack it first)"
	}
	return ""
}

func gunzipStart(start []byte) []byte {
	r, err := gzip.NewReader(bytes.NewReader(start))
	if err != nil {
		return nil
	}
	inner, _ := io.ReadAll(io.LimitReader(r, 348)) // the input is cut, so an error is certain
	return inner
}

func isText(start []byte) bool {
	utf16 := bytes.HasPrefix(start, []byte("\xff\xfe")) || bytes.HasPrefix(start, []byte("\xfe\xff"))
	return utf16 || !slices.ContainsFunc(start, func(b byte) bool { return b < '\t' || (b > '\r' && b < ' ') })
}
