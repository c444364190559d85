package instancexml

import "encoding/xml"

type document struct {
	XMLName xml.Name `xml:"alloy"`
	States  []state  `xml:"instance"`
}

type state struct {
	Bitwidth    int    `xml:"bitwidth,attr"`
	MaxSeq      int    `xml:"maxseq,attr"`
	MinTrace    int    `xml:"mintrace,attr"`
	MaxTrace    int    `xml:"maxtrace,attr"`
	Command     string `xml:"command,attr"`
	Filename    string `xml:"filename,attr"`
	TraceLength int    `xml:"tracelength,attr"`
	LoopLength  int    `xml:"looplength,attr"`

	Signatures []signature `xml:"sig"`
	Fields     []relation  `xml:"field"`
	Skolems    []relation  `xml:"skolem"`
}

type signature struct {
	Label    string `xml:"label,attr"`
	ID       int    `xml:"ID,attr"`
	Parent   *int   `xml:"parentID,attr"`
	Builtin  flag   `xml:"builtin,attr,omitempty"`
	Abstract flag   `xml:"abstract,attr,omitempty"`
	One      flag   `xml:"one,attr,omitempty"`
	Lone     flag   `xml:"lone,attr,omitempty"`
	Some     flag   `xml:"some,attr,omitempty"`
	Private  flag   `xml:"private,attr,omitempty"`
	Enum     flag   `xml:"enum,attr,omitempty"`
	Var      flag   `xml:"var,attr,omitempty"`

	Atoms []atom      `xml:"atom"`
	Types []reference `xml:"type"` // what a subset signature lies in
}

// relation is a field or a skolem.
type relation struct {
	Label   string `xml:"label,attr"`
	ID      int    `xml:"ID,attr"`
	Parent  *int   `xml:"parentID,attr"`
	Private flag   `xml:"private,attr,omitempty"`
	Var     flag   `xml:"var,attr,omitempty"`

	Tuples []tuple `xml:"tuple"`
	Types  []types `xml:"types"`
}

type tuple struct {
	Atoms []atom `xml:"atom"`
}

type atom struct {
	Label string `xml:"label,attr"`
}

type types struct {
	Columns []reference `xml:"type"`
}

type reference struct {
	ID int `xml:"ID,attr"`
}

// flag is an attribute that is "yes" or left out.
type flag bool

// MarshalText implements encoding.TextMarshaler.
func (flag) MarshalText() ([]byte, error) { return []byte("yes"), nil }
