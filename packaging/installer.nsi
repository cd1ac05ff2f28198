; The Windows installer. windows.py defines VERSION, PACKAGE, OUTPUT, KILOBYTES and TARGET.
; It installs for one user, so it needs no administrator. /S is silent, and /D=FOLDER says where.

Target ${TARGET}
Name "AccessNet"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
SetCompressorDictSize 64
BrandingText "AccessNet ${VERSION}"

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!include x64.nsh

!define RUNTIME "$INSTDIR\accessnet-runtime"
!define ICON "${RUNTIME}\accessnet.ico"
!define WINDOW "${RUNTIME}\pythonw.exe"
!define WINDOW_ARGUMENTS "-I -m accessnet_gui.cli.windowed"
!define UNINSTALLER "$INSTDIR\Uninstall AccessNet.exe"
!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\AccessNet"
!define TYPE "AccessNet.Project"
!define TYPE_KEY "Software\Classes\${TYPE}"
!define SUFFIX_KEY "Software\Classes\.accessnet"

InstallDir "$LOCALAPPDATA\Programs\AccessNet"
InstallDirRegKey HKCU "${APP_KEY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "AccessNet"
VIAddVersionKey "FileDescription" "AccessNet installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "MIT licence"

!define MUI_ICON "${PACKAGE}\accessnet-runtime\accessnet.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "AccessNet ${VERSION} will be installed for you alone, in this \
folder. It takes the place of any older version, and leaves your projects and settings as they are."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_WELCOMEFINISHPAGE_BITMAP "${NSISDIR}\Contrib\Graphics\Wizard\nsis3-metro.bmp"
!define MUI_FINISHPAGE_TEXT "AccessNet is in the Start menu, and opens .accessnet files.$\r$\n$\r$\n\
A new terminal window also has the accessnet command."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_FUNCTION OpenWindow
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "AccessNet will be removed. Your projects and settings stay."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro EditPath action
  nsExec::Exec '"${RUNTIME}\python.exe" -I "${RUNTIME}\user_path.py" ${action} "$INSTDIR"'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

; Naming each of thousands of files takes longer than the work.
!macro Quietly text instruction
  DetailPrint "${text}"
  SetDetailsPrint none
  ${instruction}
  SetDetailsPrint both
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

; Windows lets no one write to a library that a running program has loaded.
!macro WaitUntilClosed
  ${DoWhile} ${FileExists} "${RUNTIME}\python3.dll"
    ClearErrors
    FileOpen $0 "${RUNTIME}\python3.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "AccessNet is running. Save your work, close it, and choose Retry." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Only what the installer put there: a user may keep projects in the same folder.
!macro RemoveProgram
  !insertmacro WaitUntilClosed
  ${If} ${FileExists} "${RUNTIME}\user_path.py"
    !insertmacro EditPath remove
  ${EndIf}
  SetOutPath "$TEMP"
  !insertmacro Quietly "Removing the installed version..." 'RMDir /r "${RUNTIME}"'
  Delete "$INSTDIR\accessnet.exe"
  Delete "$INSTDIR\NOTICES.txt"
  Delete "${UNINSTALLER}"
  RMDir "$INSTDIR"
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "AccessNet needs 64-bit Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Function OpenWindow
  SetOutPath "$DOCUMENTS"
  Exec '"${WINDOW}" ${WINDOW_ARGUMENTS}'
FunctionEnd

Section
  ; An older version goes first, wherever it is, so that none of its modules lingers.
  StrCpy $1 "$INSTDIR"
  ReadRegStr $2 HKCU "${APP_KEY}" "InstallLocation"
  ${If} $2 != ""
    StrCpy $INSTDIR "$2"
    !insertmacro RemoveProgram
    StrCpy $INSTDIR "$1"
  ${EndIf}
  !insertmacro WaitUntilClosed
  RMDir /r "${RUNTIME}"

  SetOutPath "$INSTDIR"
  !insertmacro Quietly "Installing AccessNet..." 'File /r "${PACKAGE}\*"'
  WriteUninstaller "${UNINSTALLER}"
  !insertmacro EditPath add

  ; A shortcut starts in the folder last given to SetOutPath.
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\AccessNet.lnk" "${WINDOW}" "${WINDOW_ARGUMENTS}" "${ICON}" 0 \
    SW_SHOWNORMAL "" "Plan an access network"

  WriteRegStr HKCU "${SUFFIX_KEY}" "" "${TYPE}"
  WriteRegStr HKCU "${TYPE_KEY}" "" "AccessNet project"
  WriteRegStr HKCU "${TYPE_KEY}\DefaultIcon" "" "${ICON}"
  WriteRegStr HKCU "${TYPE_KEY}\Application" "ApplicationName" "AccessNet"
  WriteRegStr HKCU "${TYPE_KEY}\Application" "ApplicationIcon" "${ICON}"
  WriteRegStr HKCU "${TYPE_KEY}\shell\open\command" "" '"${WINDOW}" ${WINDOW_ARGUMENTS} "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${APP_KEY}" "DisplayName" "AccessNet"
  WriteRegStr HKCU "${APP_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${APP_KEY}" "DisplayIcon" "${ICON}"
  WriteRegStr HKCU "${APP_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${APP_KEY}" "UninstallString" '"${UNINSTALLER}"'
  WriteRegStr HKCU "${APP_KEY}" "QuietUninstallString" '"${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${APP_KEY}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${APP_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${APP_KEY}" "NoRepair" 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$SMPROGRAMS\AccessNet.lnk"
  ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
  ${If} $0 == "${TYPE}"
    DeleteRegKey HKCU "${SUFFIX_KEY}"
  ${EndIf}
  DeleteRegKey HKCU "${TYPE_KEY}"
  DeleteRegKey HKCU "${APP_KEY}"
  !insertmacro TellExplorer
SectionEnd
