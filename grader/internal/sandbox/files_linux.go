package sandbox

import (
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/landlock-lsm/go-landlock/landlock"
	ll "github.com/landlock-lsm/go-landlock/landlock/syscall"
	"golang.org/x/sys/unix"
)

// program is an executable, and what it needs to start. Only one built with the race detector
// has a loader and libraries.
type program struct {
	file      *os.File
	loader    string
	libraries []string
	folder    string // the one that it may use, if any
}

func (p program) dynamic() bool { return p.loader != "" }

func openProgram(path string) (p program, err error) {
	if p.file, err = os.Open(path); err != nil {
		return p, err
	}
	binary, err := elf.NewFile(p.file)
	if err != nil {
		return p, err
	}
	i := slices.IndexFunc(binary.Progs, func(segment *elf.Prog) bool { return segment.Type == elf.PT_INTERP })
	if i < 0 {
		return p, nil
	}
	name, err := io.ReadAll(binary.Progs[i].Open())
	if err != nil {
		return p, err
	}
	if p.loader, err = filepath.EvalSymlinks(strings.TrimRight(string(name), "\x00")); err != nil {
		return p, err
	}
	needed, err := binary.ImportedLibraries()
	for _, library := range needed { // the parts of the C library lie beside their loader
		p.libraries = append(p.libraries, filepath.Join(filepath.Dir(p.loader), filepath.Base(library)))
	}
	return p, err
}

func (p program) rules(version int) (rules []landlock.Rule) {
	const read, run = ll.AccessFSReadFile, ll.AccessFSReadFile | ll.AccessFSExecute
	if p.file != nil {
		rules = append(rules, landlock.PathAccess(run, p.file.Name()))
	}
	if p.dynamic() {
		// The race detector takes its options from the second of these.
		files := append([]string{"/etc/ld.so.cache", "/proc/self/environ"}, p.libraries...)
		rules = append(rules, landlock.PathAccess(run, p.loader), landlock.PathAccess(read, files...).IgnoreIfMissing())
	}
	if p.folder != "" {
		var use landlock.AccessFSSet = read | ll.AccessFSReadDir | ll.AccessFSWriteFile | ll.AccessFSTruncate |
			ll.AccessFSMakeReg | ll.AccessFSMakeDir | ll.AccessFSRemoveFile | ll.AccessFSRemoveDir
		if version > 1 { // the first cannot let a file move between folders, and a best effort would give up
			use |= ll.AccessFSRefer
		}
		rules = append(rules, landlock.PathAccess(use, p.folder))
	}
	return rules
}

// restrictFiles denies all that this kernel's Landlock knows how to. The first version is enough,
// since the filter on system calls covers what later ones add.
func restrictFiles(p program) error {
	version, err := ll.LandlockGetABIVersion()
	if err != nil {
		return fmt.Errorf("this kernel offers no Landlock (%w); use Linux 5.13 or later with landlock in its lsm= boot option, "+
			"and in a container, allow the landlock system calls", err)
	}
	ruleset, flags, err := landlock.V10.BestEffort().NewRulesetFD(p.rules(version)...)
	if err != nil {
		return fmt.Errorf("cannot set up Landlock: %w", err)
	}
	if ruleset < 0 { // a best effort may come to nothing
		return errors.New("this kernel's Landlock restricts nothing; use a newer kernel")
	}
	defer unix.Close(ruleset)
	if err := ll.LandlockRestrictSelf(ruleset, flags); err != nil {
		return fmt.Errorf("cannot apply Landlock: %w", err)
	}
	return nil
}
