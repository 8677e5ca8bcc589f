// Go's runtime needs ProcessPrng, which Wine 8 lacks. This stands in for bcryptprimitives.dll.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T size) {
	return RtlGenRandom(buffer, (ULONG)size);
}
