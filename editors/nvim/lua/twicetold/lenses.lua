-- Keeps code lenses fresh. Neovim 0.11 asks for them only when it is told to.

local server = require("twicetold.server")

local M = {}

local group = vim.api.nvim_create_augroup("twicetold.lenses", {})

--- `vim.lsp.codelens.refresh` drops a call while another is under way, which would leave stale lenses.
---@param buffer integer
function M.refresh(buffer)
  local client = server.clients(buffer)[1]
  if client and not vim.lsp.codelens.enable then
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    client:request("textDocument/codeLens", params, vim.lsp.codelens.on_codelens, buffer)
  end
end

--- Puts back the lenses that a keystroke wiped, so that they do not blink while the server answers.
---@param buffer integer
local function redraw(buffer)
  local client = server.clients(buffer)[1]
  if client then
    local ours = vim.tbl_filter(function(lens)
      return lens.command and lens.command.command == "twicetold.showCopies"
    end, vim.lsp.codelens.get(buffer))
    vim.lsp.codelens.display(ours, buffer, client.id)
  end
end

---@param buffer integer
function M.enable(buffer)
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  M.refresh(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  local line_count = vim.api.nvim_buf_line_count(buffer)
  -- Neovim wipes the lenses of each line that changes, whether or not the findings do.
  vim.api.nvim_create_autocmd({ "BufWinEnter", "TextChanged", "TextChangedI" }, {
    group = group,
    buffer = buffer,
    callback = function()
      local before = line_count
      line_count = vim.api.nvim_buf_line_count(buffer)
      if line_count == before then
        redraw(buffer)
      end
      M.refresh(buffer)
    end,
  })
end

--- Answers `workspace/codeLens/refresh`. Hidden buffers catch up when they are shown.
---@type lsp.Handler
function M.on_refresh(...)
  local built_in = vim.lsp.handlers["workspace/codeLens/refresh"]
  if built_in then
    return built_in(...)
  end
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    M.refresh(vim.api.nvim_win_get_buf(window))
  end
  return vim.NIL
end

return M
