; The per-user installer. release.mjs defines VERSION, STAGE, OUTPUT and REMOVALS, and SIGN if there is a certificate.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor zlib
Name "Deskhand"
BrandingText "Deskhand ${VERSION}"
ShowUninstDetails nevershow
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Deskhand"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Deskhand"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation

!ifdef SIGN
  !uninstfinalize '${SIGN} "%1"' = 0
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!define MUI_ICON "${STAGE}/native/icons/active.ico"
!define MUI_UNICON "${STAGE}/native/icons/active.ico"
Var step
Var welcomeTitle
Var welcomeText
Var finishTitle
Var finishText
!define MUI_WELCOMEPAGE_TITLE $welcomeTitle
!define MUI_WELCOMEPAGE_TEXT $welcomeText
!define MUI_FINISHPAGE_TITLE $finishTitle
!define MUI_FINISHPAGE_TEXT $finishText
!insertmacro MUI_PAGE_WELCOME
; The usual header says "successfully", and is seen only after a failure.
!define MUI_INSTFILESPAGE_FINISHHEADER_TEXT $finishTitle
!define MUI_INSTFILESPAGE_FINISHHEADER_SUBTEXT "Please read the last lines below."
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Deskhand will be removed. Your backups and your settings stay where they are."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Runs a script of the bundle, with no console window, and leaves its exit code in $0.
!macro Node ARGUMENTS
  nsExec::ExecToLog '"$INSTDIR\node.exe" ${ARGUMENTS}'
  Pop $0
!macroend

!macro StopAgent
  !insertmacro Node '"$INSTDIR\dist\cli.js" stop'
  ; The window and the agent's small programs end a moment later, and cannot be deleted before.
  ${For} $1 1 150
    FindWindow $2 DeskhandWindow
    ${IfThen} $2 != 0 ${|} SendMessage $2 ${WM_CLOSE} 0 0 /TIMEOUT=1000 ${|}
    ClearErrors
    Delete "$INSTDIR\native\prebuilds\win32-x64\deskhand-ui.node"
    Delete "$INSTDIR\native\prebuilds\win32-x64\deskhand-lookout.exe"
    Delete "$INSTDIR\native\prebuilds\win32-x64\deskhand-launcher.exe"
    Delete "$INSTDIR\Deskhand.exe"
    ${IfNot} ${Errors}
      ${Break}
    ${EndIf}
    Sleep 100
  ${Next}
!macroend

; Once it runs, the launcher tells of any failure itself.
!macro Launch ARGUMENTS
  ClearErrors
  Exec '"$INSTDIR\Deskhand.exe"${ARGUMENTS}'
  ${If} ${Errors}
    MessageBox MB_ICONEXCLAMATION "Windows does not start $INSTDIR\Deskhand.exe, so nothing is corrected or backed up.$\n$\nIf security software has blocked or quarantined it, allow it there, and open Deskhand from the Start menu." /SD IDOK
    SetErrorLevel 3
  ${EndIf}
!macroend

!macro Setup STEP
  !insertmacro Node '"$INSTDIR\dist\setup.js" ${STEP} "$SMPROGRAMS\Deskhand.lnk"'
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Function .onInit
  ${If} ${FileExists} "$INSTDIR\dist\cli.js"
    StrCpy $step upgrade
    StrCpy $welcomeTitle "Update Deskhand"
    StrCpy $welcomeText "Deskhand will be updated to version ${VERSION}. It stops for a moment.$\n$\nYour backups, snippets and settings stay as they are."
    StrCpy $finishTitle "Deskhand is updated"
    StrCpy $finishText "Version ${VERSION} is installed, and your settings are as they were."
  ${Else}
    StrCpy $step install
    StrCpy $welcomeTitle "Welcome to Deskhand"
    StrCpy $welcomeText "Deskhand corrects text as you type and backs up your documents while they are open.$\n$\nIt is installed for you alone, needs no administrator, and starts when you log in."
    StrCpy $finishTitle "Deskhand is installed"
    StrCpy $finishText "Plug in a USB drive for your backups, and click Finish.$\n$\nDeskhand's icon will be beside the clock, perhaps under the arrow."
  ${EndIf}
FunctionEnd

; Only now, so that the installer does not cover the first run's window.
Function .onInstSuccess
  ${If} $step == install
  ${AndIfNot} ${Silent}
    !insertmacro Launch ''
  ${EndIf}
FunctionEnd

Section
  Var /GLOBAL restarts
  ${If} $step == upgrade
    ${IfNotThen} ${Silent} ${|} StrCpy $restarts yes ${|}
    !insertmacro Node '"$INSTDIR\dist\cli.js" status'
    ${IfThen} $0 == 0 ${|} StrCpy $restarts yes ${|}
    !insertmacro StopAgent
    ; The bundle's file names change with its content.
    Delete "$INSTDIR\dist\*.js"
    ; Release 0.1.0 shipped these two files, which the uninstaller would not know.
    Delete "$INSTDIR\config\config.schema.json"
    Delete "$INSTDIR\config\default.jsonc"
    RMDir "$INSTDIR\config"
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${STAGE}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Deskhand.lnk" "$INSTDIR\Deskhand.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Deskhand"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\Deskhand.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1

  !insertmacro Setup $step
  ${If} $0 != 0
    DetailPrint "Setting up failed ($0). Check your security software, and install again."
    ; The page would otherwise give way to the last one before its details could be read.
    SetDetailsView show
    SetAutoClose false
    MessageBox MB_ICONEXCLAMATION "Deskhand is installed, but could not be set up in full, so it may not start when you log in. The details say why." /SD IDOK
    SetErrorLevel 3
  ${EndIf}
  ; As at login, which shows no window.
  ${If} $restarts == yes
    !insertmacro Launch ' "$INSTDIR\node.exe"'
  ${EndIf}
SectionEnd

; Only what was installed goes, file by file. A folder that holds anything else, such as backups, stays.
Section Uninstall
  !insertmacro StopAgent
  !insertmacro Setup uninstall
  Delete "$SMPROGRAMS\Deskhand.lnk"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
