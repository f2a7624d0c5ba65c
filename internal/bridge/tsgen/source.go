package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"path/filepath"
	"reflect"
	"strings"
)

// source reads from the module's code what reflection does not know.
type source struct{ root string }

// inspect visits the package that declares t.
func (s source) inspect(t reflect.Type, visit func(ast.Node)) {
	dir, ours := strings.CutPrefix(t.PkgPath(), "forge-studio/")
	if !ours {
		return
	}
	files, _ := filepath.Glob(filepath.Join(s.root, dir, "*.go"))
	for _, name := range files {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil {
			log.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			visit(node)
		}
	}
}

// constants returns the exported values of a string type, quoted.
func (s source) constants(t reflect.Type) (values []string) {
	s.inspect(t, func(node ast.Node) {
		spec, ok := node.(*ast.ValueSpec)
		if !ok || spec.Type == nil || types.ExprString(spec.Type) != t.Name() {
			return
		}
		for _, value := range spec.Values {
			if literal, ok := value.(*ast.BasicLit); ok && spec.Names[0].IsExported() {
				values = append(values, fmt.Sprintf("'%s'", strings.Trim(literal.Value, `"`)))
			}
		}
	})
	return values
}

func (s source) paramNames(receiver reflect.Type, method string) (names []string) {
	s.inspect(receiver, func(node ast.Node) {
		decl, ok := node.(*ast.FuncDecl)
		if !ok || decl.Recv == nil || decl.Name.Name != method || types.ExprString(decl.Recv.List[0].Type) != "*"+receiver.Name() {
			return
		}
		for _, field := range decl.Type.Params.List {
			for _, name := range field.Names {
				names = append(names, name.Name)
			}
		}
	})
	return names
}
