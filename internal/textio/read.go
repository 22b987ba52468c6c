// Package textio is the layer under every reader: it undoes compression and
// encodings, splits lines and fields, parses JSON, and gives errors and warnings
// their position. Every error that it returns is an *input.Error.
package textio

import (
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/exactlp/exactlp/certify/formats/input"
)

// ReadBytes returns all of r, without its gzip or bzip2 compression.
func ReadBytes(r io.Reader, options input.Options) ([]byte, error) {
	limit := MaxBytes(options)
	data, err := readAll(r, limit)
	const mostLayers = 3 // a file can be made to decompress to itself
	for layer := 0; err == nil; layer++ {
		format := compression(data)
		switch {
		case format == "":
			return data, nil
		case layer == mostLayers:
			err = fmt.Errorf("the file is compressed more than %d times over", mostLayers)
		default:
			data, err = expand(format, data, limit)
		}
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return nil, &input.Error{File: options.Name, Err: err}
}

// ReadText is ReadBytes followed by Decode.
func ReadText(r io.Reader, options input.Options) (string, error) {
	if d, ok := r.(decoded); ok {
		return d.text, nil
	}
	data, err := ReadBytes(r, options)
	if err != nil {
		return "", err
	}
	return Decode(data, options)
}

// Decoded wraps the result of Decode, so that ReadText returns it at no cost.
func Decoded(text string) io.Reader { return decoded{strings.NewReader(text), text} }

type decoded struct {
	io.Reader
	text string
}

// MaxBytes returns the limit on a file's size after decompression.
func MaxBytes(options input.Options) int64 {
	return cmp.Or(max(options.Limits.MaxBytes, 0), input.DefaultMaxBytes)
}

// TooLarge returns the error for content beyond that limit.
func TooLarge(limit int64) error {
	return fmt.Errorf("the content is beyond the limit of %d bytes; raise it with --max-bytes", limit)
}

func readAll(r io.Reader, limit int64) ([]byte, error) {
	var size int64
	switch r := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	case interface{ Len() int }:
		size = int64(r.Len())
	}
	if size > limit {
		return nil, TooLarge(limit)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	n, err := buffer.ReadFrom(io.LimitReader(r, max(limit, limit+1)))
	if n > limit {
		return nil, TooLarge(limit)
	}
	return buffer.Bytes(), err
}

// compression returns the name of the program that compressed data, or "".
func compression(data []byte) string {
	switch head := string(data[:min(len(data), 10)]); {
	case len(head) >= 2 && head[:2] == "\x1f\x8b":
		return "gzip"
	case len(head) == 10 && head[:3] == "BZh" && (head[4:] == "1AY&SY" || head[4:] == "\x17\x72\x45\x38\x50\x90"):
		return "bzip2"
	case len(head) >= 6 && head[:6] == "\xfd7zXZ\x00":
		return "xz"
	case len(head) >= 4 && head[:4] == "\x28\xb5\x2f\xfd":
		return "zstd"
	case len(head) >= 4 && head[:4] == "\x04\x22\x4d\x18":
		return "lz4"
	}
	return ""
}

func expand(format string, data []byte, limit int64) (plain []byte, err error) {
	var r io.Reader
	switch format {
	case "gzip":
		if r, err = gzip.NewReader(bytes.NewReader(data)); err != nil {
			return nil, fmt.Errorf("the gzip data is truncated or damaged: %w", err)
		}
	case "bzip2":
		r = bzip2.NewReader(bytes.NewReader(data))
	default:
		return nil, fmt.Errorf("the file is compressed with %s, which is not read; unpack it with '%[1]s -d', or use gzip or bzip2", format)
	}
	if plain, err = readAll(r, limit); errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the %s data is truncated", format)
	}
	return plain, err
}
