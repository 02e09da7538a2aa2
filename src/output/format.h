// The result files' names, and the first bytes by which a later run knows them as Throng's.
#pragma once

enum { RESULTS_FORMAT_VERSION = 1 };

#define SUMMARY_FILE "summary.json"
#define SUMMARY_DRAFT_FILE "summary.json.part"
#define PEOPLE_FILE "people.csv"
#define FLOWS_FILE "flows.csv"
#define AREAS_FILE "areas.csv"
#define BACKLOG_FILE "backlog.csv"
#define TRAJECTORY_FILE "trajectory.h5"

// The key in summary.json, and the attribute in trajectory.h5, that holds the program's version.
#define PROGRAM_VERSION_KEY "throng_version"

#define SUMMARY_START "{\n  \"version\": "
#define PEOPLE_COLUMNS "id,group,speed,start_time,exit,exit_time,distance,floor,x,y"
#define FLOWS_HEADER "time,kind,name,count,forward,backward\n"
#define AREAS_HEADER "time,name,count,density,speed\n"
#define BACKLOG_HEADER "time,name,due,entered,backlog\n"
#define HDF5_START "\x89HDF\r\n\x1a\n"
