// Unlink edits the Linux desktop binary so that it starts without GTK and WebKit. Loading those takes
// several times as long as a cached job, at every command and every engine stage, and a cluster's
// nodes seldom have them. internal/toolkit brings them in for the window.
package main

import (
	"debug/elf"
	"errors"
	"fmt"
	"os"
)

// The sizes of Elf64_Sym and Elf64_Dyn.
const symbolBytes, entryBytes = 24, 16

func main() {
	if err := unlink(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "unlink:", err)
		os.Exit(1)
	}
}

// unlink goes by symbol versions: the C library's symbols have them, and the toolkit's do not.
func unlink(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	file, err := elf.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	symbols, err := file.DynamicSymbols()
	if err != nil || file.Class != elf.ELFCLASS64 {
		return errors.Join(errors.New("a dynamically linked 64-bit binary is expected"), err)
	}
	kept := map[string]bool{}
	table := data[file.SectionByType(elf.SHT_DYNSYM).Offset+symbolBytes:] // DynamicSymbols skips the null symbol
	for i, symbol := range symbols {
		if symbol.Library != "" {
			kept[symbol.Library] = true
		} else if symbol.Section == elf.SHN_UNDEF { // a weak symbol may stay unresolved
			table[i*symbolBytes+4] = elf.ST_INFO(elf.STB_WEAK, elf.ST_TYPE(symbol.Info))
		}
	}
	libraries, err := file.ImportedLibraries()
	if err != nil {
		return err
	}
	dynamic := file.SectionByType(elf.SHT_DYNAMIC)
	entries, remaining := data[dynamic.Offset:][:dynamic.Size], []byte(nil)
	for rest := entries; len(rest) >= entryBytes; rest = rest[entryBytes:] {
		if elf.DynTag(file.ByteOrder.Uint64(rest)) == elf.DT_NEEDED {
			library := libraries[0]
			if libraries = libraries[1:]; !kept[library] {
				continue
			}
		}
		remaining = append(remaining, rest[:entryBytes]...)
	}
	clear(entries[copy(entries, remaining):])
	return os.WriteFile(path, data, 0o755)
}
