// Makes up for two gaps in Wine. It is built as bcryptprimitives.dll, which every Rust program loads.
#include <windows.h>

#include <ntsecapi.h>

// Rust's standard library takes its random numbers from this function of Windows 10, which Wine 8 lacks.
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T length) {
    return RtlGenRandom(bytes, (ULONG)length);
}

// Wine's console agrees to interpret ANSI sequences, and then does not. This refuses, as an old Windows console does.
static BOOL WINAPI set_mode_without_ansi(HANDLE console, DWORD mode) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if ((mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) && GetConsoleScreenBufferInfo(console, &screen)) {
        SetLastError(ERROR_INVALID_PARAMETER);
        return FALSE;
    }
    return SetConsoleMode(console, mode);
}

// Puts that function in the place of SetConsoleMode among the program's imports.
BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *reserved) {
    if (reason != DLL_PROCESS_ATTACH) {
        return TRUE;
    }
    BYTE *program = (BYTE *)GetModuleHandleW(NULL);
    IMAGE_NT_HEADERS *headers = (IMAGE_NT_HEADERS *)(program + ((IMAGE_DOS_HEADER *)program)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    FARPROC *imports = (FARPROC *)(program + table.VirtualAddress);
    FARPROC original = GetProcAddress(GetModuleHandleW(L"kernel32"), "SetConsoleMode");
    DWORD protection;
    VirtualProtect(imports, table.Size, PAGE_READWRITE, &protection);
    for (size_t index = 0; index < table.Size / sizeof *imports; index++) {
        if (imports[index] == original) {
            imports[index] = (FARPROC)set_mode_without_ansi;
        }
    }
    return VirtualProtect(imports, table.Size, protection, &protection);
}
