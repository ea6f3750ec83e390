-- The subcommands of `:Twicetold`, and their completion.

local compare = require("twicetold.compare")
local config = require("twicetold.config")
local copies = require("twicetold.copies")
local documents = require("twicetold.documents")
local extract = require("twicetold.extract")
local notify = require("twicetold.notify")
local report = require("twicetold.report")
local rewrites = require("twicetold.rewrites")
local search = require("twicetold.search")
local selection = require("twicetold.selection")
local server = require("twicetold.server")
local undo = require("twicetold.undo")

local M = {}

local FIND_OPTIONS = { "matcher=complete", "matcher=cutmax", "matcher=greedy", "similarity=", "unit=char", "unit=word" }

---@param name string
---@return fun(place: lsp.Location)
local function forward(name)
  return function(place)
    server.execute(name, place)
  end
end

--- In a stale copy, only that copy takes the fix, as with the quick fix. The server would change them all.
---@param place lsp.Location
---@param arguments string[]
local function apply(place, arguments)
  local codes = {}
  for _, diagnostic in ipairs(vim.diagnostic.get(0, { lnum = place.range.start.line })) do
    codes[diagnostic.code or ""] = true
  end
  local copy = codes["stale-copy"] and not codes["left-behind"] and place or nil
  place = { uri = place.uri, range = place.range, copy = copy }
  if arguments[1] == "some" then
    rewrites.carry_over(place)
  else
    server.execute("carryOver", place)
  end
end

local function toggle_warnings_only()
  config.warnings_only = not config.is_warnings_only()
  server.send_settings()
  notify.info(config.warnings_only and "marking warnings only" or "marking all repeats")
end

--- The subcommands that act on a place in a document.
---@type table<string, fun(place: twicetold.Place, arguments: string[])>
local in_document = {
  find = function(place, arguments)
    local options = {}
    for _, argument in ipairs(arguments) do
      local key, value = argument:match("^(%a+)=(.+)$")
      if not vim.list_contains({ "matcher", "similarity", "unit" }, key) then
        return notify.warn("find takes similarity=, matcher= and unit=, not %q", argument)
      end
      options[key] = tonumber(value) or value
    end
    search.find(place, options)
  end,
  copies = copies.list,
  compare = compare.compare,
  next = forward("nextCopy"),
  previous = forward("previousCopy"),
  apply = apply,
  match = rewrites.match_copies,
  take = rewrites.take_wording,
  keep = forward("accept"),
  extract = function(place, arguments)
    local file = #arguments > 0 and vim.fn.fnamemodify(table.concat(arguments, " "), ":p") or nil
    extract.extract({ uri = place.uri, range = place.range, to = file })
  end,
}

---@type table<string, fun(arguments: string[])>
local anywhere = {
  clear = function()
    if server.clients()[1] then
      server.execute("clear", {})
    end
  end,
  report = function(arguments)
    if #arguments == 0 then
      report.list()
    elseif arguments[1] == "html" and #arguments <= 2 then
      report.open(arguments[2])
    else
      notify.warn("usage: :Twicetold report [html [FILE]]")
    end
  end,
  list = function(arguments)
    report.overview(table.concat(arguments, " "))
  end,
  restart = server.restart,
  status = function()
    local lines = vim.tbl_map(server.describe, server.clients())
    notify.info("%s", #lines > 0 and table.concat(lines, "\n") or "no server is running. See :checkhealth twicetold")
  end,
  undo = undo.undo,
  warnings = toggle_warnings_only,
}

local NAMES = vim.fn.sort(vim.list_extend(vim.tbl_keys(in_document), vim.tbl_keys(anywhere)))

---@param invocation vim.api.keyset.create_user_command.command_args
function M.run(invocation)
  local name, arguments = invocation.fargs[1] or "find", vim.list_slice(invocation.fargs, 2)
  if anywhere[name] then
    anywhere[name](arguments)
  elseif not in_document[name] then
    notify.warn("unknown command %q. Choose from: %s", name, table.concat(NAMES, ", "))
  elseif not documents.is_documentation(0) then
    notify.warn("this buffer is not a documentation file with a name. See :help twicetold-options")
  else
    in_document[name](vim.tbl_extend("keep", selection.of_command(invocation), { paragraph = true }), arguments)
  end
end

---@param lead string
---@param line string
---@return string[]
function M.complete(lead, line)
  local words = vim.split(line:match("Tw%a*%s+(.*)") or "", "%s+")
  local choices = {}
  if #words == 1 then
    choices = NAMES
  elseif words[1] == "find" then
    choices = FIND_OPTIONS
  elseif words[1] == "apply" then
    choices = { "some" }
  elseif words[1] == "extract" then
    choices = vim.fn.getcompletion(lead, "file")
  elseif words[1] == "report" then
    choices = #words == 2 and { "html" } or vim.fn.getcompletion(lead, "file")
  end
  return vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices)
end

return M
