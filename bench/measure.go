package main

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// patience bounds one process.
const patience = 2 * time.Minute

// job is a process to measure.
type job struct {
	command []string
	input   string
	folder  string // empty for the current one
	allowed []int  // exit codes besides 0
}

// sample is what a process took, from its start to its exit.
type sample struct {
	time     time.Duration
	memory   int64 // the peak in bytes, or 0 where the system does not tell
	output   string
	code     int
	messages string
}

func (s sample) String() string {
	if s.time >= time.Second {
		return fmt.Sprintf("%.2f s", s.time.Seconds())
	}
	return fmt.Sprintf("%.1f ms", s.time.Seconds()*1000)
}

func (b *bench) measure(j job) (sample, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var output, messages strings.Builder
	command := exec.CommandContext(ctx, j.command[0], j.command[1:]...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(j.input), &output, &messages
	command.Dir = j.folder
	forgetPeak()
	started := time.Now()
	err := command.Run()
	elapsed, state := time.Since(started), command.ProcessState
	if err != nil && (state == nil || !slices.Contains(j.allowed, state.ExitCode())) {
		return sample{}, fmt.Errorf("%.200s: %w\n%.500s", strings.Join(j.command, " "), err, messages.String())
	}
	if b.cpu {
		elapsed = state.UserTime() + state.SystemTime()
	}
	return sample{elapsed, peakMemory(state), output.String(), state.ExitCode(), messages.String()}, nil
}

// compare runs two jobs in turns, so that a change in the machine's load hits both, and returns their medians.
func (b *bench) compare(rounds int, first, second job) (sample, sample, error) {
	var samples [2][]sample
	for range rounds {
		for i, j := range []job{first, second} {
			s, err := b.measure(j)
			if err != nil {
				return sample{}, sample{}, err
			}
			samples[i] = append(samples[i], s)
		}
	}
	return median(samples[0]), median(samples[1]), nil
}

func median(samples []sample) sample {
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.time, b.time) })
	return samples[len(samples)/2]
}
