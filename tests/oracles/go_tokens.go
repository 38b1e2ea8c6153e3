// Writes what go/scanner makes of each file of Go's own sources.
//
// A line has a path, a tab, and a word for each token: its offset, or ";" if it was inserted.
package main

import (
	"bufio"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

// The second result is false if the file has a lexical error.
func words(source []byte) ([]string, bool) {
	var lexer scanner.Scanner
	var words []string
	file := token.NewFileSet().AddFile("", -1, len(source))
	lexer.Init(file, source, nil, 0)
	for {
		position, kind, text := lexer.Scan()
		if kind == token.EOF {
			return words, lexer.ErrorCount == 0
		} else if kind == token.SEMICOLON && text == "\n" {
			words = append(words, ";")
		} else {
			words = append(words, strconv.Itoa(file.Offset(position)))
		}
	}
}

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	err := filepath.WalkDir(runtime.GOROOT()+"/src/", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".go" {
			return err
		}
		source, err := os.ReadFile(path)
		if words, isValid := words(source); isValid {
			fmt.Fprintf(out, "%s\t%s\n", path, strings.Join(words, " "))
		}
		return err
	})
	if err != nil {
		panic(err)
	}
}
