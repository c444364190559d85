package sat

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"math"
	"sync"

	"rwx/internal/process"
)

const workerName = "sat"

// maxReused is the size of the largest problem after which a process is kept; a larger one leaves it holding much memory.
const maxReused = 1 << 20

// kind says what a message asks or answers.
type kind uint32

const (
	begin          kind = iota // the data are clauses
	beginCertified             // the same
	proceed                    // the data are clauses to add to those before
	undecided
	satisfied     // the data are the variables that are true
	unsatisfiable // the data are the lemmas
)

type message struct {
	kind kind
	vars int
	data []Lit
}

func (m message) write(w io.Writer) error {
	bytes := make([]byte, 0, 12+4*len(m.data))
	for _, word := range []int{int(m.kind), m.vars, len(m.data)} {
		bytes = binary.LittleEndian.AppendUint32(bytes, uint32(word))
	}
	for _, l := range m.data {
		bytes = binary.LittleEndian.AppendUint32(bytes, uint32(l))
	}
	_, err := w.Write(bytes)
	return err
}

func readMessage(r io.Reader) (message, error) {
	var header [3]uint32
	if err := binary.Read(r, binary.LittleEndian, header[:]); err != nil {
		return message{}, err
	}
	bytes := make([]byte, 4*int(header[2]))
	if _, err := io.ReadFull(r, bytes); err != nil {
		return message{}, err
	}
	m := message{kind(header[0]), int(header[1]), make([]Lit, header[2])}
	for i := range m.data {
		m.data[i] = Lit(binary.LittleEndian.Uint32(bytes[4*i:]))
	}
	return m, nil
}

// worker is a child process that solves. gophersat can be stopped in no other way, and it has global state.
// A worker serves one Solver after another, since starting one takes longer than most problems do.
type worker struct {
	requests io.Writer
	replies  io.Reader
	kill     context.CancelFunc
}

var idle struct {
	sync.Mutex
	workers []*worker
}

func acquire() (*worker, error) {
	idle.Lock()
	defer idle.Unlock()
	last := len(idle.workers) - 1
	if last < 0 {
		return startWorker()
	}
	w := idle.workers[last]
	idle.workers = idle.workers[:last]
	return w, nil
}

func (w *worker) release() {
	idle.Lock()
	defer idle.Unlock()
	idle.workers = append(idle.workers, w)
}

func startWorker() (*worker, error) {
	command, err := process.Worker(workerName)
	if err != nil {
		return nil, err
	}
	input, requests := io.Pipe()
	replies, output := io.Pipe()
	command.Input, command.Output, command.MaxOutput = input, output, math.MaxInt64
	ctx, cancel := context.WithCancel(context.Background())
	hangUp := func(cause error) {
		input.CloseWithError(cause)
		output.CloseWithError(cause)
	}
	go func() { hangUp(cmp.Or(process.Run(ctx, command), io.ErrUnexpectedEOF)) }()
	return &worker{requests, replies, func() { cancel(); hangUp(context.Canceled) }}, nil
}

// exchange asks one question. After an error the worker is gone.
func (w *worker) exchange(ctx context.Context, request message) (reply message, err error) {
	spare := context.AfterFunc(ctx, w.kill)
	if err = request.write(w.requests); err == nil {
		reply, err = readMessage(w.replies)
	}
	if !spare() {
		return message{}, ctx.Err()
	}
	if err != nil {
		w.kill()
	}
	return reply, err
}
