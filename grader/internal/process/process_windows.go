package process

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// measureInterval is how often measure can be called at no cost worth the mention.
const measureInterval = 50 * time.Millisecond

func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

// Inherit passes f on to cmd, and returns the number by which cmd can open it.
func Inherit(cmd *exec.Cmd, f *os.File) (string, error) {
	handle := f.Fd()
	cmd.SysProcAttr.AdditionalInheritedHandles = append(cmd.SysProcAttr.AdditionalInheritedHandles, syscall.Handle(handle))
	err := windows.SetHandleInformation(windows.Handle(handle), windows.HANDLE_FLAG_INHERIT, windows.HANDLE_FLAG_INHERIT)
	return strconv.FormatUint(uint64(handle), 10), err
}

func killTree(p *os.Process) error {
	if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(p.Pid)).Run() == nil {
		return nil
	}
	return p.Kill()
}

// memoryCounters is PROCESS_MEMORY_COUNTERS.
type memoryCounters struct {
	size, _       uint32
	_, workingSet uintptr
	_             [6]uintptr
}

var getProcessMemoryInfo = windows.NewLazySystemDLL("kernel32.dll").NewProc("K32GetProcessMemoryInfo")

// measure reads the usage of a running process.
func measure(pid int) (Usage, error) {
	handle, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return Usage{}, err
	}
	defer windows.CloseHandle(handle) //nolint:errcheck // the handle is valid
	var created, exited, system, user windows.Filetime
	if err := windows.GetProcessTimes(handle, &created, &exited, &system, &user); err != nil {
		return Usage{}, err
	}
	counters := memoryCounters{size: uint32(unsafe.Sizeof(memoryCounters{}))}
	if ok, _, err := getProcessMemoryInfo.Call(uintptr(handle), uintptr(unsafe.Pointer(&counters)), uintptr(counters.size)); ok == 0 {
		return Usage{}, err
	}
	return Usage{CPU: duration(system) + duration(user), Memory: int64(counters.workingSet)}, nil
}

func duration(t windows.Filetime) time.Duration {
	return time.Duration(int64(t.HighDateTime)<<32|int64(t.LowDateTime)) * 100 * time.Nanosecond
}

func children(parent int) (pids []int) {
	snapshot, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPPROCESS, 0)
	if err != nil {
		return nil
	}
	defer windows.CloseHandle(snapshot) //nolint:errcheck // the handle is valid
	entry := windows.ProcessEntry32{Size: uint32(unsafe.Sizeof(windows.ProcessEntry32{}))}
	for err := windows.Process32First(snapshot, &entry); err == nil; err = windows.Process32Next(snapshot, &entry) {
		// An orphan keeps the id of its dead parent, which a new process may have been given since.
		if pid := int(entry.ProcessID); int(entry.ParentProcessID) == parent && started(pid) >= started(parent) {
			pids = append(pids, pid)
		}
	}
	return pids
}

// started is when a process was made, or 0 if that is unknown.
func started(pid int) time.Duration {
	handle, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return 0
	}
	defer windows.CloseHandle(handle) //nolint:errcheck // the handle is valid
	var created, exited, system, user windows.Filetime
	if windows.GetProcessTimes(handle, &created, &exited, &system, &user) != nil {
		return 0
	}
	return time.Duration(created.Nanoseconds())
}

// guard ends a process when release is called, or when this process dies: Windows then closes the
// job's last handle. The children that the process starts from now on join the job.
func guard(pid int) (release func()) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return func() {}
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if handle, openErr := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(pid)); openErr == nil {
		if err == nil {
			_ = windows.AssignProcessToJobObject(job, handle) // unguarded, it still runs
		}
		_ = windows.CloseHandle(handle)
	}
	return func() { _ = windows.CloseHandle(job) }
}
