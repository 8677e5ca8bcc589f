// hold MODE FILE COMMAND runs a command while it has a file open, and ends with its status.
//
//	excel     reads and writes, and lets others read
//	onedrive  the same, with delete access too
//	alone     lets nobody else in
#include <stdio.h>
#include <string.h>
#include <windows.h>

int main(int argc, char **argv) {
	const int failed = 99;
	if (argc != 4) {
		return failed;
	}
	DWORD access = GENERIC_READ | GENERIC_WRITE, share = FILE_SHARE_READ;
	if (strcmp(argv[1], "onedrive") == 0) {
		access |= DELETE;
	} else if (strcmp(argv[1], "alone") == 0) {
		share = 0;
	}
	STARTUPINFOA startup = {.cb = sizeof startup};
	PROCESS_INFORMATION child;
	DWORD status = failed;
	if (CreateFileA(argv[2], access, share, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE ||
	    !CreateProcessA(NULL, argv[3], NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) {
		fprintf(stderr, "hold: error %lu\n", GetLastError());
		return failed;
	}
	WaitForSingleObject(child.hProcess, INFINITE);
	GetExitCodeProcess(child.hProcess, &status);
	return (int)status;
}
