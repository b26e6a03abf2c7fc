// Starts the agent without a console window, and again after a crash or a hang. It says why when it cannot.
//   deskhand-launcher.exe [NODE.EXE [AGENT ARGUMENTS]]
// With no arguments a person has opened it, and it takes the package's own node.exe. It finds the agent's script by
// itself, which keeps the command below the Run key's 260 characters.
#include <algorithm>

#include "program.h"

namespace {

using namespace deskhand;

// The agent's exit code that asks for no restart (src/agent/main.ts), and that of a process ended at logoff.
constexpr DWORD kStayDown = 77, kLoggedOff = DBG_TERMINATE_PROCESS, kHung = 78;
constexpr DWORD kFirstDelayMs = 500, kLongestDelayMs = 300'000;
constexpr ULONGLONG kHealthyRunMs = 60'000;
// Ticks are counted, not the clock, so a computer that sleeps is not taken for a hang. The agent's pulse is slower
// than a tick (src/windows/process.ts), and a virus scanner can hold up its start for minutes.
constexpr DWORD kTickMs = 5000;
constexpr int kHungTicks = 4, kStartTicks = 60;
constexpr int kFailedStartsToTell = 4;
// The last of the applications' levels. The agent ends just before (native/tray.cc).
constexpr DWORD kShutdownLevel = 0x100;
// The agent's heap is small, and each of V8's threads and a large young generation would cost megabytes all day.
// It collects its garbage when idle (src/agent/idle-gc.ts).
constexpr wchar_t kNodeFlags[] = L" --v8-pool-size=1 --max-semi-space-size=1 --expose-gc ";

constexpr wchar_t kInsideZip[] =
    L"Deskhand cannot run from inside its ZIP file. Right-click the ZIP file, choose Extract All, and open Deskhand.exe "
    L"in the new folder.";
constexpr wchar_t kRemedy[] =
    L"\n\nNothing is corrected or backed up. If security software has blocked or quarantined a file of Deskhand's, allow it "
    L"there. Otherwise install Deskhand again.";

// user32 is loaded only now, since it would cost megabytes all day.
template <typename Function>
Function* FromUser32(const char* name) {
  const FARPROC address = GetProcAddress(LoadLibraryExW(L"user32.dll", nullptr, LOAD_LIBRARY_SEARCH_SYSTEM32), name);
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(address));
}

void Tell(const std::wstring& text) {
  const auto sharpen = FromUser32<decltype(SetThreadDpiAwarenessContext)>("SetThreadDpiAwarenessContext");
  if (sharpen) sharpen(DPI_AWARENESS_CONTEXT_SYSTEM_AWARE);
  const auto show = FromUser32<decltype(MessageBoxW)>("MessageBoxW");
  if (show) show(nullptr, text.c_str(), L"Deskhand", MB_ICONERROR | MB_SETFOREGROUND);
}

// Where an agent that cannot start leaves the reason, in UTF-16.
std::wstring FailureFile() {
  wchar_t folder[MAX_PATH + 1] = {};
  GetTempPathW(MAX_PATH + 1, folder);
  return folder + (L"deskhand-start-" + std::to_wstring(GetCurrentProcessId()) + L".txt");
}

std::wstring TakeText(const std::wstring& path) {
  const HANDLE opened = CreateFileW(path.c_str(), GENERIC_READ, 0, nullptr, OPEN_EXISTING, FILE_FLAG_DELETE_ON_CLOSE, nullptr);
  if (opened == INVALID_HANDLE_VALUE) return {};
  const OwnedHandle file(opened);
  std::wstring text(4096, 0);
  DWORD bytes = 0;
  ReadFile(file.get(), text.data(), static_cast<DWORD>(text.size() * sizeof(wchar_t)), &bytes, nullptr);
  text.resize(bytes / sizeof(wchar_t));
  return text;
}

// Returns when the agent has ended, by force if its pulse stops. Says whether it ever had one.
bool Watch(HANDLE agent) {
  const std::wstring name = L"Local\\deskhand-pulse-" + std::to_wstring(GetProcessId(agent));
  const OwnedHandle pulse(CreateEventW(nullptr, FALSE, FALSE, name.c_str()));
  bool started = false;
  for (int silent = 0;;) {
    const bool ended = WaitForSingleObject(agent, kTickMs) != WAIT_TIMEOUT;
    const bool beats = !pulse || WaitForSingleObject(pulse.get(), 0) == WAIT_OBJECT_0;
    started |= beats;
    if (ended) return started;
    silent = beats ? 0 : silent + 1;
    if (silent >= (started ? kHungTicks : kStartTicks)) TerminateProcess(agent, kHung);
  }
}

}  // namespace

int WINAPI wWinMain(HINSTANCE, HINSTANCE, PWSTR arguments, int) {
  // A working folder cannot be renamed, nor its drive ejected.
  wchar_t system[MAX_PATH];
  if (GetSystemDirectoryW(system, MAX_PATH)) SetCurrentDirectoryW(system);
  SetProcessShutdownParameters(kShutdownLevel, SHUTDOWN_NORETRY);

  const std::wstring package = PackageFolder(), script = package + L"\\dist\\agent.js", failureFile = FailureFile();
  if (!*arguments && GetFileAttributesW(script.c_str()) == INVALID_FILE_ATTRIBUTES) return Tell(kInsideZip), 1;
  std::wstring command = *arguments ? arguments : Quoted(package + L"\\node.exe");
  const std::wstring node = command.substr(0, EndOfProgram(command));
  command.insert(node.size(), kNodeFlags + Quoted(script) + L" --failure " + Quoted(failureFile));
  const wchar_t* firstOccasion = *arguments ? L"" : L" --opened";
  bool everRan = false;
  int failedStarts = 0;
  for (DWORD delay = kFirstDelayMs;; delay = std::min(delay * 2, kLongestDelayMs)) {
    const ULONGLONG start = GetTickCount64();
    const OwnedHandle agent = Start(command + (everRan ? L" --restarted" : firstOccasion), true);
    if (!agent) {
      const std::wstring code = std::to_wstring(GetLastError());
      return Tell(L"Windows does not start " + node + L" (error " + code + L")." + kRemedy), 1;
    }
    failedStarts = Watch(agent.get()) ? 0 : failedStarts + 1;
    everRan |= failedStarts == 0;
    const DWORD code = ExitCodeOf(agent.get());
    if (const std::wstring reason = TakeText(failureFile); !reason.empty()) return Tell(reason), 1;
    if (code == kStayDown || code == kLoggedOff) return 0;
    // A command that waits reports this itself.
    if (!everRan && command.find(L" --report ") != std::wstring::npos) return 1;
    if (failedStarts == kFailedStartsToTell) {
      return Tell(L"Deskhand keeps ending as it starts (code " + std::to_wstring(code) + L")." + kRemedy), 1;
    }
    if (GetTickCount64() - start > kHealthyRunMs) delay = kFirstDelayMs;
    Sleep(delay);
  }
}
