#pragma once

// The whole public API.
#include "pcycle/analyze.hpp"
#include "pcycle/basics.hpp"
#include "pcycle/compare.hpp"
#include "pcycle/cycles.hpp"
#include "pcycle/design.hpp"
#include "pcycle/equipment.hpp"
#include "pcycle/error.hpp"
#include "pcycle/expand.hpp"
#include "pcycle/forecast.hpp"
#include "pcycle/io.hpp"
#include "pcycle/network.hpp"
#include "pcycle/plan.hpp"
#include "pcycle/report.hpp"
#include "pcycle/solve.hpp"
#include "pcycle/verify.hpp"
