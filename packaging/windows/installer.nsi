; Compiled by packaging/build-windows, which defines VERSION, BUNDLE, ICON, REMOVALS, COMPRESSOR and OUTPUT.
Target amd64-unicode
SetCompressor /SOLID ${COMPRESSOR}
ManifestDPIAware true

!define NAME "Fleet Inspector"
!define WINDOW "$INSTDIR\${NAME}.exe"
!define FILE_TYPE "FleetInspector.Fleet"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\FleetInspector"
!define COMMAND_KEY "Software\Microsoft\Windows\CurrentVersion\App Paths\fleet-inspector.exe"

Name "${NAME}"
OutFile "${OUTPUT}"
BrandingText "${NAME} ${VERSION}"

!define MULTIUSER_EXECUTIONLEVEL Highest
!define MULTIUSER_MUI
!define MULTIUSER_USE_PROGRAMFILES64
!define MULTIUSER_INSTALLMODE_COMMANDLINE
!define MULTIUSER_INSTALLMODE_DEFAULT_CURRENTUSER
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_KEY "${UNINSTALL_KEY}"
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_VALUENAME InstallLocation
!define MULTIUSER_INSTALLMODE_INSTDIR "${NAME}"
!define MULTIUSER_INSTALLMODE_INSTDIR_REGISTRY_KEY "${UNINSTALL_KEY}"
!define MULTIUSER_INSTALLMODE_INSTDIR_REGISTRY_VALUENAME InstallLocation
!include MultiUser.nsh
!include MUI2.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${NAME} will be removed. Your fleet files and their backups stay where they are."
!insertmacro MULTIUSER_PAGE_INSTALLMODE
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse WORDS
    MessageBox MB_ICONSTOP "${WORDS}" /SD IDOK
    SetErrorLevel 2
    Abort "${WORDS}"
!macroend

; Windows will not open a loaded library for writing.
!macro RequireClosed FOLDER
    ${If} ${FileExists} "${FOLDER}\runtime\python311.dll"
        ClearErrors
        FileOpen $0 "${FOLDER}\runtime\python311.dll" a
        ${If} ${Errors}
            !insertmacro Refuse "${NAME} is running, or its folder is protected. Close it and try again."
        ${EndIf}
        FileClose $0
    ${EndIf}
!macroend

; MultiUser would overrule the folder given with /D, or the one that the uninstaller is in.
!macro ChooseUsersKeepingFolder
    Push $INSTDIR
    !insertmacro MULTIUSER_INIT
    Pop $0
    ${If} $0 != ""
        StrCpy $INSTDIR $0
    ${EndIf}
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${AtLeastBuild} 17763
        !insertmacro Refuse "${NAME} needs Windows 10, version 1809, or later."
    ${EndIf}
    !insertmacro ChooseUsersKeepingFolder
FunctionEnd

Function un.onInit
    !insertmacro ChooseUsersKeepingFolder
FunctionEnd

; By its own uninstaller, since only that knows which files it had.
Function RemoveEarlierVersion
    ReadRegStr $1 SHCTX "${UNINSTALL_KEY}" InstallLocation
    ${If} $1 != ""
    ${AndIf} ${FileExists} "$1\uninstall.exe"
        !insertmacro RequireClosed $1
        DetailPrint "Removing the earlier version"
        ExecWait '"$1\uninstall.exe" /S /$MultiUser.InstallMode _?=$1' $0
        ${If} $0 != 0
            !insertmacro Refuse "The earlier version could not be removed."
        ${EndIf}
        Delete "$1\uninstall.exe"
        RMDir $1
    ${EndIf}
FunctionEnd

Section
    Call RemoveEarlierVersion
    !insertmacro RequireClosed $INSTDIR
    ClearErrors
    SetOutPath $INSTDIR
    File /r "${BUNDLE}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    ${If} ${Errors}
        !insertmacro Refuse "Some files could not be written to $INSTDIR."
    ${EndIf}

    StrCpy $OUTDIR "%USERPROFILE%" ; The shortcuts' working folder.
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${WINDOW}"
    ; The user's PATH is left alone: NSIS would cut a long one short.
    CreateShortcut "$SMPROGRAMS\${NAME} command prompt.lnk" "$SYSDIR\cmd.exe" '/k set "PATH=$INSTDIR;%PATH%"'
    WriteRegStr SHCTX "${COMMAND_KEY}" "" "$INSTDIR\fleet-inspector.exe"

    WriteRegStr SHCTX "Software\Classes\.fleet" "" "${FILE_TYPE}"
    WriteRegStr SHCTX "Software\Classes\${FILE_TYPE}" "" "Fleet file"
    WriteRegStr SHCTX "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr SHCTX "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
    !insertmacro AnnounceFileTypes

    StrCpy $0 '"$INSTDIR\uninstall.exe" /$MultiUser.InstallMode'
    WriteRegStr SHCTX "${UNINSTALL_KEY}" UninstallString $0
    WriteRegStr SHCTX "${UNINSTALL_KEY}" QuietUninstallString "$0 /S"
    WriteRegStr SHCTX "${UNINSTALL_KEY}" InstallLocation $INSTDIR
    WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayName "${NAME}"
    WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayIcon "${WINDOW},0"
    WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoModify 1
    WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoRepair 1
    SectionGetSize 0 $0
    WriteRegDWORD SHCTX "${UNINSTALL_KEY}" EstimatedSize $0
SectionEnd

Section Uninstall
    !insertmacro RequireClosed $INSTDIR
    ; File by file, so that a fleet saved among them is safe.
    !include "${REMOVALS}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir $INSTDIR

    Delete "$SMPROGRAMS\${NAME}.lnk"
    Delete "$SMPROGRAMS\${NAME} command prompt.lnk"
    ReadRegStr $0 SHCTX "Software\Classes\.fleet" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegKey SHCTX "Software\Classes\.fleet"
    ${EndIf}
    DeleteRegKey SHCTX "Software\Classes\${FILE_TYPE}"
    DeleteRegKey SHCTX "${COMMAND_KEY}"
    DeleteRegKey SHCTX "${UNINSTALL_KEY}"
    !insertmacro AnnounceFileTypes
SectionEnd
