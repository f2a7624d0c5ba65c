package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"

	"forge-studio/internal/atomicfile"
)

// writeArchive packs a folder's content, without the extended attributes that a Mac's tar would add.
func writeArchive(dir, path string) error {
	return atomicfile.WriteFunc(path, func(file io.Writer) error {
		if strings.HasSuffix(path, ".zip") {
			archive := zip.NewWriter(file)
			return errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close())
		}
		zipped := gzip.NewWriter(file)
		archive := tar.NewWriter(zipped)
		return errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), zipped.Close())
	})
}
