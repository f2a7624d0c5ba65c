package main

import (
	"bytes"
	"encoding/binary"
	"image/png"
	"io"
	"os"
	"path/filepath"

	"github.com/tc-hib/winres"
	versioninfo "github.com/tc-hib/winres/version"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/version"
)

// wailsIconID is the resource from which Wails takes the window's icon.
const wailsIconID = winres.ID(3)

func windowsIcon(source string) (*winres.Icon, error) {
	file, err := os.Open(source)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		return nil, err
	}
	return winres.NewIconFromResizedImage(picture, []int{256, 64, 48, 32, 24, 16})
}

// writeIcon turns the PNG of 512 pixels into an .ico or an .icns.
func writeIcon(source, path string) error {
	if filepath.Ext(path) == ".ico" {
		icon, err := windowsIcon(source)
		if err != nil {
			return err
		}
		return atomicfile.WriteFunc(path, icon.SaveICO)
	}
	picture, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	chunk := func(kind string, content []byte) []byte {
		return append(binary.BigEndian.AppendUint32([]byte(kind), uint32(8+len(content))), content...)
	}
	return atomicfile.Write(path, chunk("icns", chunk("ic09", picture)))
}

// addResources gives a Windows program its icon, its version, and a manifest for sharp text and long paths.
func addResources(iconSource, exe string) error {
	icon, err := windowsIcon(iconSource)
	if err != nil {
		return err
	}
	var resources winres.ResourceSet
	if err := resources.SetIcon(wailsIconID, icon); err != nil {
		return err
	}
	var info versioninfo.Info
	for _, key := range []string{versioninfo.ProductName, versioninfo.FileDescription} {
		if err := info.Set(versioninfo.LangDefault, key, "FORGE Studio"); err != nil {
			return err
		}
	}
	info.SetFileVersion(version.Number)
	info.SetProductVersion(version.Number)
	resources.SetVersionInfo(info)
	resources.SetManifest(winres.AppManifest{Compatibility: winres.Win10AndAbove, DPIAwareness: winres.DPIPerMonitorV2, LongPathAware: true, UseCommonControlsV6: true})
	program, err := os.ReadFile(exe)
	if err != nil {
		return err
	}
	return atomicfile.WriteFunc(exe, func(file io.Writer) error { return resources.WriteToEXE(file, bytes.NewReader(program)) })
}
