-- Starts the server for documentation buffers, sends it commands, and says what to do when it fails.

local config = require("twicetold.config")
local documents = require("twicetold.documents")
local notify = require("twicetold.notify")
local programs = require("twicetold.programs")

local M = {}

---@class twicetold.Status
---@field state "indexing"|"working"|"idle"
---@field files integer
---@field words integer

---@class twicetold.Copy: lsp.Location
---@field label string
---@field shortLabel string
---@field differs boolean
---@field excerpt string
---@field similarity integer
---@field summary string

---@class twicetold.Place: lsp.Location
---@field paragraph? boolean In a long copy, only the paragraph there.
---@field copy? lsp.Location

--- The last status of each client, by its id.
---@type table<integer, twicetold.Status>
M.status = {}

M.INSTALL_ADVICE = "Put it on PATH, or pass its path as `cmd` to setup(). See :help twicetold-install"

--- What waits for each client that is still starting, by its id.
---@type table<integer, function[]>
local waiting = {}

--- The clients that were asked to stop, by id.
---@type table<integer, true>
local retired = {}

local has_reported_missing = false

---@param buffer? integer
---@return vim.lsp.Client[]
function M.clients(buffer)
  return vim.tbl_filter(function(client)
    return not retired[client.id]
  end, vim.lsp.get_clients({ name = "twicetold", bufnr = buffer }))
end

--- The folder to compare a file with. None where that would mean reading a whole home or disk.
---@param path string A file or a folder.
---@return string?
local function root_of(path)
  local function is_project(folder)
    local too_wide = { vim.fs.dirname(folder), vim.uv.os_homedir(), vim.uv.os_tmpdir() }
    return not vim.list_contains(vim.tbl_map(vim.fs.normalize, too_wide), folder)
  end
  local cwd = vim.fs.normalize(vim.fn.getcwd())
  local folder = vim.fn.isdirectory(path) == 1 and path or vim.fs.dirname(path)
  return vim.iter({
    vim.fs.root(folder, "twicetold.toml") or false,
    vim.fs.root(folder, ".git") or false,
    vim.fs.relpath(cwd, folder) and cwd or false,
    folder,
  }):find(function(candidate)
    return candidate and is_project(vim.fs.normalize(candidate))
  end)
end

---@param status twicetold.Status
---@param context lsp.HandlerContext
local function on_status(_, status, context)
  M.status[context.client_id] = status
  vim.api.nvim_exec_autocmds("User", { pattern = "TwicetoldStatus", data = status, modeline = false })
  vim.cmd.redrawstatus({ bang = true })
end

---@param code integer
---@param signal integer
---@param id integer
local function on_exit(code, signal, id)
  M.status[id], waiting[id] = nil, nil
  if (code ~= 0 or signal ~= 0) and not retired[id] and vim.v.exiting == vim.NIL then
    notify.warn("the server stopped unexpectedly. Run :Twicetold restart; %s may say why", vim.lsp.log.get_filename())
  end
end

---@param program string
---@param root string?
---@return vim.lsp.ClientConfig
local function client_config(program, root)
  -- Required late: they load only once there is a document, and some of them require this module.
  local highlights = require("twicetold.highlights")
  local lenses = require("twicetold.lenses")
  local rewrites = require("twicetold.rewrites")
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  -- With UTF-8, the server's columns are Neovim's own.
  capabilities.general.positionEncodings = { "utf-8" }
  capabilities.workspace.codeLens = { refreshSupport = true }
  capabilities.experimental = { twicetoldPickers = true }
  return {
    name = "twicetold",
    cmd = { program, unpack(config.options.cmd, 2) },
    -- The server looks for git.
    cmd_env = { PATH = programs.search_path() },
    root_dir = root,
    capabilities = capabilities,
    init_options = config.settings(),
    settings = { twicetold = config.settings() },
    handlers = {
      ["twicetold/status"] = on_status,
      ["workspace/codeLens/refresh"] = lenses.on_refresh,
      ["workspace/applyEdit"] = require("twicetold.undo").on_apply_edit,
    },
    -- Lenses and code actions for which Neovim has a view of its own.
    commands = vim.tbl_map(function(run)
      return function(command, context)
        run(command.arguments[1])
        -- Neovim takes a lens away when it runs.
        lenses.refresh(context.bufnr)
      end
    end, {
      ["twicetold.showCopies"] = require("twicetold.copies").list,
      ["twicetold.compare"] = require("twicetold.compare").compare,
      ["twicetold.extract"] = require("twicetold.extract").extract,
      ["twicetold.carryOver"] = rewrites.carry_over,
      ["twicetold.matchCopies"] = rewrites.match_copies,
      ["twicetold.takeWording"] = rewrites.take_wording,
    }),
    on_init = function(client)
      highlights.enable(client)
      -- The buffers are opened right after this callback, and the commands must follow them.
      vim.tbl_map(vim.schedule, waiting[client.id] or {})
      waiting[client.id] = nil
    end,
    on_attach = function(client, buffer)
      highlights.catch_up(client, buffer)
      lenses.enable(buffer)
      require("twicetold.cursor").follow(buffer)
      require("twicetold.search").follow_selection(buffer)
    end,
    on_exit = vim.schedule_wrap(on_exit),
  }
end

--- Starts a server, or reuses the one whose folder it is.
---@param path string
---@param buffer? integer
---@return vim.lsp.Client?
local function start(path, buffer)
  local program = programs.find(config.options.cmd[1])
  if not program then
    if not has_reported_missing then
      has_reported_missing = true
      notify.warn("cannot run %q. %s", config.options.cmd[1], M.INSTALL_ADVICE)
    end
    return nil
  end
  local id = vim.lsp.start(client_config(program, root_of(path)), {
    bufnr = buffer,
    attach = buffer ~= nil,
    reuse_client = function(client, wanted)
      return client.name == wanted.name
        and client.root_dir == wanted.root_dir
        and not retired[client.id]
        and not client:is_stopped()
    end,
  })
  return id and vim.lsp.get_client_by_id(id)
end

---@param buffer integer
---@return vim.lsp.Client?
function M.attach(buffer)
  if documents.is_documentation(buffer) then
    return M.clients(buffer)[1] or start(vim.api.nvim_buf_get_name(buffer), buffer)
  end
end

--- Runs a server command, in the current buffer's workspace or else in the working directory's.
---@param name string
---@param argument table
---@param on_result? fun(result: any)
function M.execute(name, argument, on_result)
  has_reported_missing = false
  local buffer = vim.api.nvim_get_current_buf()
  local client
  if documents.is_documentation(buffer) then
    client = M.attach(buffer)
  else
    client = M.clients()[1] or start(vim.fn.getcwd())
  end
  if not client then
    return
  end

  local function send()
    local params = { command = "twicetold." .. name, arguments = { next(argument) and argument or nil } }
    client:request("workspace/executeCommand", params, function(err, result)
      if err then
        notify.warn("%s", err.message)
      elseif on_result then
        on_result(result)
      end
    end, vim.api.nvim_buf_is_valid(buffer) and buffer or nil)
  end
  if client.initialized then
    send()
  else
    waiting[client.id] = vim.list_extend(waiting[client.id] or {}, { send })
  end
end

---@param client vim.lsp.Client
---@return string
function M.describe(client)
  local status = M.status[client.id] or { state = "starting", files = 0, words = 0 }
  local folder = client.root_dir and vim.fn.fnamemodify(client.root_dir, ":~") or "open files only"
  return ("%s: %s, %d files, %d words"):format(folder, status.state, status.files, status.words)
end

function M.send_settings()
  for _, client in ipairs(M.clients()) do
    client.settings = { twicetold = config.settings() }
    client:notify("workspace/didChangeConfiguration", { settings = client.settings })
  end
end

function M.restart()
  for _, client in ipairs(M.clients()) do
    retired[client.id] = true
    client:stop()
  end
  has_reported_missing = false
  vim.tbl_map(M.attach, vim.api.nvim_list_bufs())
end

return M
