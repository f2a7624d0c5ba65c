package cache

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// StampOf follows links.
func StampOf(path string) (Stamp, error) {
	file, err := os.Open(path)
	if err != nil {
		return Stamp{}, err
	}
	defer file.Close()
	handle := windows.Handle(file.Fd())
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(handle, &info); err != nil {
		return Stamp{}, err
	}
	var basic struct { // FILE_BASIC_INFO
		Created, Accessed, Written, Changed windows.Filetime
		Attributes, _                       uint32
	}
	if err := windows.GetFileInformationByHandleEx(handle, windows.FileBasicInfo, (*byte)(unsafe.Pointer(&basic)), uint32(unsafe.Sizeof(basic))); err != nil {
		return Stamp{}, err
	}
	written := basic.Written.Nanoseconds()
	return Stamp{
		Size:       int64(info.FileSizeHigh)<<32 | int64(info.FileSizeLow),
		ModifiedNs: written,
		ChangedNs:  max(basic.Changed.Nanoseconds(), written), // FAT keeps no time of change
		Inode:      uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow),
	}, nil
}
