/* Runs `python -m inspector_gui` inside this process, so that Windows shows our name and icon for it.
   Built twice, with a console and without. It needs no C library. */
#include <windows.h>
#include <shellapi.h>
#include <shlwapi.h>

typedef int (*PythonMain)(int, wchar_t **);

static wchar_t *const options[] = {L"-I", L"-B", L"-m", L"inspector_gui"};
static wchar_t path[32768];

static PythonMain load_python(void) {
    GetModuleFileNameW(NULL, path, ARRAYSIZE(path) - 32);
    lstrcpyW(StrRChrW(path, NULL, L'\\'), L"\\runtime");
    AddDllDirectory(path); /* The extension modules find Python's Visual C++ libraries there. */
    lstrcatW(path, L"\\python311.dll");
    HMODULE python = LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    return python ? (PythonMain)(void *)GetProcAddress(python, "Py_Main") : NULL;
}

static void complain(void) {
    static const char words[] = "Some of Fleet Inspector's files are missing or damaged. Install it again.\r\n";
    DWORD written;
    if (!WriteFile(GetStdHandle(STD_ERROR_HANDLE), words, sizeof words - 1, &written, NULL))
        MessageBoxA(NULL, words, "Fleet Inspector", MB_ICONERROR);
}

void start(void) {
    /* Plug-ins meant for another program's Qt would crash ours. */
    SetEnvironmentVariableW(L"QT_PLUGIN_PATH", NULL);
    SetEnvironmentVariableW(L"QT_QPA_PLATFORM_PLUGIN_PATH", NULL);
    PythonMain python_main = load_python();
    if (!python_main) {
        complain();
        ExitProcess(1);
    }
    int given, count = 0;
    wchar_t **words = CommandLineToArgvW(GetCommandLineW(), &given);
    wchar_t **arguments = LocalAlloc(LPTR, (given + ARRAYSIZE(options) + 1) * sizeof *arguments);
    arguments[count++] = words[0];
    for (size_t i = 0; i < ARRAYSIZE(options); i++)
        arguments[count++] = options[i];
    for (int i = 1; i < given; i++)
        arguments[count++] = words[i];
    ExitProcess(python_main(count, arguments));
}
