package cli

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"forge-studio/internal/document"
	"forge-studio/internal/library"
	"forge-studio/internal/workflow"
)

// workflowDocument is a workflow as --json lists it.
type workflowDocument struct {
	ID          string                     `json:"id"`
	Name        string                     `json:"name"`
	Description string                     `json:"description"`
	Source      library.Source             `json:"source"`
	Path        string                     `json:"path"`
	Valid       bool                       `json:"valid"`
	Problems    document.Problems          `json:"problems"`
	Params      map[string]*workflow.Param `json:"params"`
}

func (a *app) workflowsCommand() *cobra.Command {
	var withParams bool
	cmd := &cobra.Command{Use: "workflows", Short: "List the workflows", Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			var listed []workflowDocument
			for _, entry := range a.studio.Workflows() {
				doc := workflowDocument{ID: entry.ID, Source: entry.Source, Path: entry.Path, Problems: entry.Problems, Params: map[string]*workflow.Param{}}
				if w := entry.Workflow; w != nil {
					doc.Name, doc.Description, doc.Valid, doc.Params = w.Name, w.Description, true, w.Params()
				} else {
					fmt.Fprintln(a.errOut, printable(entry.Problems.Err().Error()))
				}
				listed = append(listed, doc)
			}
			return a.print(listed, func() { a.table(workflowRows(listed, withParams)) })
		}}
	cmd.Flags().BoolVar(&withParams, "params", false, "also list what --set can change, with the defaults")
	return cmd
}

func workflowRows(listed []workflowDocument, withParams bool) [][]string {
	rows := [][]string{{"ID", "SOURCE", "NAME"}}
	for _, doc := range listed {
		if !doc.Valid {
			doc.Name = "(broken)"
		}
		rows = append(rows, []string{doc.ID, string(doc.Source), doc.Name})
		for _, key := range slices.Sorted(maps.Keys(doc.Params)) {
			if param := doc.Params[key]; withParams {
				rows = append(rows, []string{"  " + key + "=" + workflow.FormatValue(param.Default), string(param.Type), param.Label})
			}
		}
	}
	return rows
}

func (a *app) validateCommand() *cobra.Command {
	return &cobra.Command{Use: "validate FILE", Short: "Check a workflow or a palette card", Args: takes(1, 1),
		Long: "Check a workflow or a palette card. Whatever is missing on this machine is a warning, and warnings exit with 0.",
		RunE: func(cmd *cobra.Command, args []string) error {
			problems := append(document.Problems{}, a.studio.Validate(cmd.Context(), args[0])...)
			for _, problem := range problems {
				fmt.Fprintln(a.errOut, printable(problem.String()))
			}
			valid := problems.Err() == nil
			err := a.print(map[string]any{"valid": valid, "problems": problems}, func() {
				if valid {
					fmt.Fprintln(a.out, printable(args[0]), "is valid")
				}
			})
			if !valid {
				return &exitError{status: exitUsage}
			}
			return err
		}}
}
