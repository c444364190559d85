package source

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Decode turns the bytes of a file into text. It reads UTF-8 and UTF-16, with or without a
// byte-order mark, takes bytes that are not UTF-8 for Windows-1252, and turns CRLF and CR into LF.
func Decode(name string, data []byte) (*File, error) {
	file := &File{Name: name}
	if len(data) > MaxSize {
		return nil, Errorf(file.At(0), "the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	order, wide := utf16Order(data)
	if wide {
		file.Text = fromUTF16(data, order)
	} else {
		file.Text = fromUTF8(data)
	}
	file.Text = strings.TrimPrefix(file.Text, "\uFEFF")
	file.Text = strings.ReplaceAll(strings.ReplaceAll(file.Text, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(file.Text, 0); at >= 0 {
		return nil, Errorf(file.At(at), "this is not a text file: it holds a NUL character")
	}
	if wide && len(data)%2 == 1 {
		return nil, Errorf(file.At(len(file.Text)), "the file ends in the middle of a UTF-16 character")
	}
	return file, nil
}

// utf16Order detects UTF-16 by its mark, or else by the zero bytes of its ASCII characters:
// no other text has many, and they fall on one side.
func utf16Order(data []byte) (order binary.ByteOrder, wide bool) {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return binary.LittleEndian, true
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return binary.BigEndian, true
	case bytes.IndexByte(data, 0) < 0:
		return nil, false
	}
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	const sparsest = 32
	wide = max(zeros[0], zeros[1])*sparsest >= len(data) && len(data)%2 == 0
	if zeros[0] > zeros[1] {
		return binary.BigEndian, wide
	}
	return binary.LittleEndian, wide
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// fromUTF8 decides byte by byte, since a file edited in two programs can mix both encodings.
func fromUTF8(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		char, size := utf8.DecodeRune(data)
		if char == utf8.RuneError && size == 1 {
			char = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(char)
		data = data[size:]
	}
	return text.String()
}
